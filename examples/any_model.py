from pathlib import Path

import pydynare_carbon as pc

model = pc.load(Path(__file__).with_name("growth.mod"), timeout=60)

result = model.run()  # the file's own commands
print(result.moments, result.method, result.blanchard_kahn, sep="\n")

patient = model.solve({"beta": 0.99}, order=2, pruning=True)
print(patient.parameters["saving"])  # derived from beta, so it follows
print(patient.irf(periods=8))
print(patient.simulate(1000, seed=1).std())
pc.plot_irfs({"file": model.solve(), "patient": patient}).savefig("growth_irfs.png")

try:
    model.solve({"rho": 1.1})
except pc.BlanchardKahnError as error:
    print(error.unstable, "unstable roots for", error.forward, "forward-looking variables")

print(model.sweep({"alpha": [0.2, 0.3, 0.4]}, variables=["y", "c"]).moments)
