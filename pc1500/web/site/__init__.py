"""The page as a static site: the same Python, under Pyodide, in a Web Worker.

build.py gathers the files and folder.py writes them. worker.py and the folder browser/ run in the browser.
"""
