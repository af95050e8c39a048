"""A fortnight's roster for seven nurses, with the nights and the weekends shared as fairly as can be."""

import hallset

NURSES, DAYS = ["Ada", "Ben", "Cai", "Dee", "Eli", "Fay", "Gus"], 14
OFF, EARLY, LATE, NIGHT = range(4)
LEAVE = {"Ada": [0, 1, 2], "Eli": [5, 6], "Gus": [12, 13]}

model = hallset.Model()
shift = model.int_vars((len(NURSES), DAYS), OFF, NIGHT)

for day in range(DAYS):
    model.post(hallset.global_cardinality(shift[:, day], {EARLY: 2, LATE: 1, NIGHT: 1}), name=f"cover on day {day}")

# A state is the last shift and the days worked in a row.
# Shifts never get earlier without a day off, and nobody works five days running.
states = [(last, run) for last in range(4) for run in range(5)]
rests = [(state, OFF, (OFF, 0)) for state in states]
works = [((last, run), then, (then, run + 1)) for last, run in states for then in range(max(last, EARLY), 4) if run < 4]
for nurse, row in zip(NURSES, shift, strict=True):
    model.post(hallset.regular(row, (OFF, 0), [*rests, *works], states), name=f"{nurse}'s rest")
    model.post((row[day] == OFF for day in LEAVE.get(nurse, [])), name=f"{nurse}'s leave")

burden = [hallset.count(row, NIGHT) + sum(row[day] != OFF for day in range(DAYS) if day % 7 >= 5) for row in shift]
model.minimize(hallset.max(burden))

result = model.solve(time_limit=60)
if not result:
    raise SystemExit(f"no roster: {model.explain(time_limit=60).constraints}")
for nurse, row in zip(NURSES, result[shift], strict=True):
    print(nurse, " ".join(".ELN"[it] for it in row))
print(f"{result.status}: nobody has more than {result.objective} nights and weekend shifts")
