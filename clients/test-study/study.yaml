# The study on which the tests of both packages run.
name: bay
model: whale
replicates: 10
notes:
  synthetic: [The stock and all its data are made up.]
settings:
  years: {first: 2000, management: 2006, projected: 30}
  sub_areas: [Bay]
  biology: {plus_group: 20, mortality: 0.08, maturity: 7, component: one_plus}
  hunts: {table: hunts.csv, catches_by_sex: catches_by_sex.csv}
  catches: catches.csv
  abundance: abundance.csv
  conditioning: {likelihood: {abundance: {}}}
  surveys: {plan: {first: 2008, every: 5}, error: {cv: 0.2}}
  subsistence: {block_years: 5, hunts: {village: {need: 120}}}
trials:
  Slow: {biology: {msyr: 0.01}}
  Fast: {biology: {msyr: 0.04}}
variants:
  interim: {procedure: interim_sla}
percentiles: [10]
statistics:
  depleted: {series: mature_females, over: pristine_mature_females, year: 2030, below: 0.8}
objectives:
  safety: {statistic: final_depletion, point: 10, at_least: 0.7}
