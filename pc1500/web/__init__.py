"""The page behind `pc1500 serve`."""
