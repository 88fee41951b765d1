# The single-stock trials on which the catch limit algorithm was tuned.
# In T1-D1 the letter is the depletion in year 0 and the digit is MSYR in per cent.
format: 1
name: single-stock
title: Single-stock trials of the catch limit algorithm
model: whale
seed: 1
replicates: 100

notes:
  synthetic:
    - The stock is hypothetical. Its past catch is one whale a year, so sizes and limits are small real numbers.
  assumptions:
    - Where capacity or MSYR changes, it does so in a straight line over the 100 managed years.
    - The 0.66 tuning uses the percentile 0.4629, which is supported by simulation and by no IWC parameter file.
  credits:
    - "Trial design: the Scientific Committee of the International Whaling Commission."

settings:
  years: {first: -30, management: 0, projected: 100}
  sub_areas: [1]
  biology:
    plus_group: 20
    mortality: {4: 0.04, 20: 0.07}
    maturity: {a50: 7, delta: 1.2, full_from: 19}
    recruitment: {a50: 7, delta: 1.2, full_from: 19}
    msyl: 0.6
    component: mature
  catches: {file: catches.csv, where: {series: actual}}
  surveys:
    simulate_from: -1
    plan: {first: -1, every: 5}
    error: {cv: 0.2, process_error: 1}
    poisson_below: 70
  rmp:
    block_years: 5
    reassess_on_survey: true
    phase_out: {after_years: 8, step: 0.2}

options:
  D: {conditioning: {likelihood: {depletion: {target: 0.99}}}}
  S: {conditioning: {likelihood: {depletion: {target: 0.6}}}}
  R: {conditioning: {likelihood: {depletion: {target: 0.3}}}}
  X: {conditioning: {likelihood: {depletion: {target: 0.05}}}}
  msyr-1: {biology: {msyr: 0.01}}
  msyr-4: {biology: {msyr: 0.04}}
  one-plus: {biology: {component: one_plus}}
  low-surveys: {surveys: {bias: 0.5}}
  high-surveys: {surveys: {bias: 1.5}}
  rare-surveys: {surveys: {plan: {every: 10}}}
  protection: {years: {first: -55}, catches: {file: catches_protected.csv}}
  half-reported: {reported_catches: {file: catches.csv, where: {series: half}}}
  late-maturity: {biology: {maturity: {a50: 10}}}
  low-msyl: {biology: {msyl: 0.4}}
  high-msyl: {biology: {msyl: 0.8}}
  capacity-doubles: {future: {capacity: {final: 2}}}
  capacity-halves: {future: {capacity: {final: 0.5}}}
  msyr-rises: {future: {msyr: {final: 0.04}}}
  msyr-falls: {future: {msyr: {final: 0.01}}}

trials:
  T1-D1: {use: [D, msyr-1]}
  T1-R1: {use: [R, msyr-1]}
  T1-S1: {use: [S, msyr-1]}
  T1-D4: {use: [D, msyr-4]}
  T1-R4: {use: [R, msyr-4]}
  T1-S4: {use: [S, msyr-4]}
  T2-D1: {use: [D, msyr-1, low-surveys], description: Surveys see half the stock}
  T2-R1: {use: [R, msyr-1, low-surveys], description: Surveys see half the stock}
  T3-D1: {use: [D, msyr-1, high-surveys], description: Surveys see 1.5 times the stock}
  T3-R1: {use: [R, msyr-1, high-surveys], description: Surveys see 1.5 times the stock}
  T4-X1: {use: [X, msyr-1], description: Depleted to 0.05}
  T5-R1: {use: [R, msyr-1, protection], description: 25 years of protection}
  T6-D1: {use: [D, msyr-1, half-reported], description: Half the past catch is reported}
  T6-R1: {use: [R, msyr-1, half-reported], description: Half the past catch is reported}
  T7-D1: {use: [D, msyr-1, late-maturity], description: Maturity at 10}
  T7-R1: {use: [R, msyr-1, late-maturity], description: Maturity at 10}
  T10-D1: {use: [D, msyr-1, low-msyl], description: MSYL 0.4}
  T10-R1: {use: [R, msyr-1, low-msyl], description: MSYL 0.4}
  T11-D1: {use: [D, msyr-1, high-msyl], description: MSYL 0.8}
  T11-R1: {use: [R, msyr-1, high-msyl], description: MSYL 0.8}
  T15-D1: {use: [D, msyr-1, rare-surveys], description: Surveys every 10 years}
  T15-R1: {use: [R, msyr-1, rare-surveys], description: Surveys every 10 years}
  # The specification gives these no names or values; both are ours.
  K-doubles-D1: {use: [D, msyr-1, capacity-doubles], description: Capacity doubles}
  K-doubles-R1: {use: [R, msyr-1, capacity-doubles], description: Capacity doubles}
  K-halves-D1: {use: [D, msyr-1, capacity-halves], description: Capacity halves}
  K-halves-R1: {use: [R, msyr-1, capacity-halves], description: Capacity halves}
  MSYR-rises-D1: {use: [D, msyr-1, msyr-rises], description: MSYR rises to 4%}
  MSYR-rises-R1: {use: [R, msyr-1, msyr-rises], description: MSYR rises to 4%}
  MSYR-falls-D4: {use: [D, msyr-4, msyr-falls], description: MSYR falls to 1%}
  MSYR-falls-R4: {use: [R, msyr-4, msyr-falls], description: MSYR falls to 1%}

variants:
  CLA-0.72: {procedure: rmp, cla: {percentile: 0.402}}
  CLA-0.66: {procedure: rmp, cla: {percentile: 0.4629}}
  CLA-0.60: {procedure: rmp, cla: {percentile: 0.5222}}
