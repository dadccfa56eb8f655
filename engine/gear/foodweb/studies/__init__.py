"""What runs a food web many times: fits, draws, repairs and the study's findings."""
