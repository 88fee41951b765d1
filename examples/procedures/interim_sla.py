"""The interim Strike Limit Algorithm as a program: one line of JSON in, one out."""
import json
import math
import sys


def limit(question, area):
    """rate * N * exp(-z * CV), from the area's latest survey."""
    surveys = [survey for survey in question["surveys"] if survey["area"] == area]
    if not surveys:
        return 0
    latest, settings = surveys[-1], question["settings"]
    return settings.get("rate", 0.02) * latest["estimate"] * math.exp(-settings.get("z", 1.645) * latest["cv"])


for line in sys.stdin:
    question = json.loads(line)
    print(json.dumps({"limits": {area: limit(question, area) for area in question["areas"]}}), flush=True)
