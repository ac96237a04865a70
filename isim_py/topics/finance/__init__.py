"""GEM-PIA. Numbers in brackets are the paper's equations. Balance sheets run along the dimension s."""
