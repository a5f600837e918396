"""The five papers. Each has a folder here of the same name, with `rows()` and perhaps `figures()`."""

import os
from importlib import import_module
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.papers.rows import NOTHING, OUR_FAULT, Row


class Paper(NamedTuple):
    short: str
    subject: str
    authors: str
    title: str  # as printed
    english: str
    imprint: str  # only what the scanned text itself shows


PAPERS = {
    "ma1984": Paper(
        "Ma 1984",
        "gravity reduction on the PC-1500",
        "Ma Hongtao (马洪涛)",
        "应用PC-1500机计算重力值实用程序",
        "A practical program for calculating the gravitational anomalies by using the PC-1500 calculator",
        "Geophysical Exploration Brigade, Shandong Bureau of Geology and Mineral Resources. The year 1984 is"
        " not on the scan, which bears no date; the latest year that it cites is 1983",
    ),
    "chen_gridding": Paper(
        "Chen and others",
        "projection and gridding",
        "Chen Yaokun, Zhang Yimin, Cao Xuhong and Huang Weigang (陈耀坤, 张益民, 曹绪宏, 黄维纲)",
        "大面积物探数据的网格化处理方法",
        "A method of gridding geophysical data over large areas",
        "The scanned text bears no date",
    ),
    "chen1959": Paper(
        "Chen 1959",
        "tables of normal gravity",
        "Chen Douhui (陳斗輝)",
        "理論重力值表",
        "Tables of theoretical gravity, latitudes 16° to 56°",
        "Geological Publishing House (地質出版社), 1959",
    ),
    "feng2002": Paper(
        "Feng 2002",
        "terrain correction",
        "Feng Zhihan (冯治汉)",
        "重力中区地形改正系统的研制",
        "The development of the gravity intermediate area topographic correction system",
        "Volume 26, number 6, December 2002; article number 1000-8918(2002)06-0467-03",
    ),
    "fan_scale": Paper(
        "Fan",
        "segmented scale values",
        "Fan Xiangfa (范祥发)",
        "格值分段计算重力单程观测、三程循环观测法的公式",
        "A method for calculation of gravity single range observation and three range circulation"
        " observation by sectional scale value",
        "The scanned text bears no date",
    ),
}
# SHA-256 of the scanned text from which each paper's rows were transcribed.
SCANS = {
    "ma1984": "fb3c00efc6f03e4739b8a48e7f2bba1e8095eec9730db240c66e27363b8bb684",
    "chen_gridding": "dede099b02c21d42099bfaa1b02baec450455ddb9e34e8d55d50ade2047e1342",
    "chen1959": "b94a01e6d6363574396f60abe2659743bc3e5efff6f12970bee9085b66041674",
    "feng2002": "c31b7d040e5ed3ed0e216eb638c8a03a30425a540593f2e05c7a9acb2056daea",
    "fan_scale": "a67557cb657ded66fba7c6d3a57de55df1a5d131993934cfdef68242b289a1e9",
}


def verify(paper: str, listing: str | os.PathLike[str] | None = None) -> list[Row]:
    """The checked claims of one of `PAPERS`. `listing` is the 1984 paper's text, or its program.

    If our port or machine fails its own witness, every row is `uncheckable` and says so: see `our_faults`.
    """
    if paper not in PAPERS:
        raise ValueError(f"no paper {paper!r}; choose from {', '.join(PAPERS)}")
    module = import_module(f"pc1500.papers.{paper}")
    try:
        rows: list[Row] = module.rows(listing) if paper == "ma1984" else module.rows()
    except InputError:
        raise
    except (ArithmeticError, LookupError, ValueError) as error:  # the listing apart, every input is our own
        reason = f"{OUR_FAULT} pc1500's own code failed with {error!r}."
        cells = paper, "Every claim", NOTHING, NOTHING, NOTHING
        return [Row(*cells, "uncheckable", reason, id=paper, where=NOTHING)]
    return rows
