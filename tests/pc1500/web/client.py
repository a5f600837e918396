"""A tab without a browser: the page's requests, through Flask's test client."""


class Tab:
    def __init__(self, client, source=None, memory="8K", **kind):
        self.client = client
        self.path = (
            "/api/machines/" + client.post("/api/machines", json={"memory": memory, **kind}).json["key"]
        )
        self.breakpoints, self.paths, self.rows, self.transcript = [], [], [], []
        if source is not None:
            self.do("look", source=source)

    def post(self, action, **fields):
        return self.client.post(self.path, json={"action": action, "breakpoints": self.breakpoints, **fields})

    def once(self, action, **fields):
        response = self.post(action, **fields)
        assert response.status_code == 200, response.json
        self.report = response.json
        self.paths += self.report["tape"]["paths"]
        self.rows += self.report["tape"]["rows"]
        self.transcript += self.report["transcript"]
        return self.report

    def do(self, action, **fields):
        """The report with which the machine comes to rest."""
        self.once(action, **fields)
        for _ in range(2000):
            if self.report["state"] != "running":
                return self.report
            self.once("look")
        raise AssertionError("the program does not stop")

    def type(self, line):
        return self.do("type", line=line)

    @property
    def upcoming(self):
        return self.report["upcoming"] and (self.report["upcoming"]["line"], self.report["upcoming"]["text"])

    @property
    def values(self):
        return {row["name"]: row.get("value") for row in self.report["variables"]}


def upload(client, kind, data, name="file"):
    return client.post(
        f"/api/open/{kind}", query_string={"name": name}, data=data, content_type="application/octet-stream"
    )
