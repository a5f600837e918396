"""The five papers. Each has a module here of the same name, with `rows()` and perhaps `figures()`."""

import os
from importlib import import_module
from typing import NamedTuple

from pc1500.verify.rows import Row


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
        "Geophysical Exploration Brigade, Shandong Bureau of Geology and Mineral Resources, 1984",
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
        "Volume 26, number 6, December 2002",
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


def verify(paper: str, listing: str | os.PathLike[str] | None = None) -> list[Row]:
    """The checked claims of one of `PAPERS`. `listing` is the 1984 paper's text, or its program."""
    if paper not in PAPERS:
        raise ValueError(f"no paper {paper!r}; choose from {', '.join(PAPERS)}")
    module = import_module(f"pc1500.verify.{paper}")
    rows: list[Row] = module.rows(listing) if paper == "ma1984" else module.rows()
    return rows
