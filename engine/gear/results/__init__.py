"""What a run means for people: verdicts, totals, and who gains and loses most. Screens only word these."""
