"""Country CGE models run from Excel workbooks."""
