"""The OpenSeesPy side of the structure benchmarks. It runs in OpenSeesPy's own environment.

Reads a space truss and some designs as JSON. Builds the model once and changes its areas in place,
which is the quickest way to use OpenSees in a search. Writes the CPU seconds per design under
each solver, and the last design's forces.
"""

import json
import sys
import time

import openseespy.opensees as ops


def build(job, system):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    for node, (point, held) in enumerate(zip(job["nodes"], job["supports"], strict=True)):
        ops.node(node, *point)
        if any(held):
            ops.fix(node, *map(int, held))
    ops.uniaxialMaterial("Elastic", 1, job["modulus"])
    for group in set(job["groups"]):
        ops.parameter(group + 1)
    for member, (ends, group) in enumerate(zip(job["members"], job["groups"], strict=True)):
        ops.element("Truss", member, *ends, 1.0, 1)
        ops.addToParameter(group + 1, "element", member, "A")
    for case, loads in enumerate(job["loads"], 1):  # case k acts alone at time k
        ops.timeSeries("Rectangular", case, case - 0.5, case + 0.5)
        ops.pattern("Plain", case, case)
        for node, force in enumerate(loads):
            if any(force):
                ops.load(node, *force)
    ops.system(system)
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")


def analyse(job, areas):
    """Every force and displacement, which is what the checks need."""
    for group, area in enumerate(areas, 1):
        ops.updateParameter(group, area)
    ops.setTime(0.0)
    forces, displacements = [], []
    for _ in job["loads"]:
        ops.analyze(1)
        forces.append([ops.basicForce(member)[0] for member in range(len(job["members"]))])
        displacements.append([ops.nodeDisp(node) for node in range(len(job["nodes"]))])
    return {"forces": forces, "displacements": displacements}


if __name__ == "__main__":
    job, results = json.load(sys.stdin), []
    for system in job["systems"]:
        build(job, system)
        analyse(job, job["designs"][0])
        start = time.process_time()
        for areas in job["designs"]:
            found = analyse(job, areas)
        results.append(found | {"seconds": (time.process_time() - start) / len(job["designs"])})
    json.dump(min(results, key=lambda result: result["seconds"]), sys.stdout)
