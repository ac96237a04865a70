"""The Scenario Manager: scenarios in words, and changes to them, on either back end."""
