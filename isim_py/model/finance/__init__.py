"""GEM-PIA's own blocks. Numbers in brackets are the paper's equations. Balance sheets run along the dimension s."""
