"""What must hold before a model is calibrated. Each check names the cell to mend."""
