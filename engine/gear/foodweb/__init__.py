"""Food webs: Ecopath's mass balance, and Ecosim's years."""
