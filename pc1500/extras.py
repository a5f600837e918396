"""The optional packages, and what to install when one is missing."""

EXTRAS = {
    "survey": ("scipy", "matplotlib", "tqdm", "openpyxl", "rasterio", "pyproj"),
    "web": ("flask", "waitress"),
    "audio": ("soundfile",),
    "scan": ("pillow", "pypdfium2", "scipy"),
    "dev": ("skyfield", "skyfield_data"),
}


def missing(error: ModuleNotFoundError) -> tuple[str, str]:
    """The optional package that was not found, and its extra. Any other is a fault, and is raised."""
    package = (error.name or "").partition(".")[0]
    package = "pillow" if package == "PIL" else package  # the name to install it by
    for extra, packages in EXTRAS.items():
        if package in packages:
            return package, extra
    raise error
