"""The model in mathematical notation, made from the expressions that are solved."""
