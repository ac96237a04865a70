"""Result tables, and the plan of sheets, charts and pivot that shows them."""
