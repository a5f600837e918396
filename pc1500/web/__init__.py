"""The page behind `pc1500 serve`. Nothing here is public: the routes change together with the page."""
