"""The workbook templates: building them from the schema, and filling them through their own `layout`."""
