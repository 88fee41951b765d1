# The trials of the 2016 Implementation Review for North Atlantic fin whales, with SYNTHETIC data.
# To get the real study, copy the real catches.csv, abundance.csv, tag_releases.csv, tag_recoveries.csv and catch_at_age.csv over
# these, and delete the note `synthetic`. docs/whale-settings.md explains every setting, and docs/fin-whales.md the readings chosen.
format: 1
name: na-fin
title: North Atlantic fin whales, 2016 Implementation Review
model: whale
seed: 1
replicates: 100

notes:
  synthetic:
    - >-
      The catches, abundance estimates, tags and ages that come with this study are made up. They were simulated from one
      population like that of NF-B1-1, and say nothing about fin whales.
  assumptions:
    - >-
      The study follows the IWC's control program, including the weights that it had by accident: 0.001 on the tags, and 0.001 on
      the ages at MSYR 4%. The options intended-weights-1 and intended-weights-4 give the weights that its settings meant.
    - As in that program, A and z are solved for the animals aged 1 and over, while births depend on the mature females.
    - As in that program, gamma_3 stays at 1 under hypothesis III. The option intended-III sets it free.
    - As in the published figures, the thresholds of all trials are those of MSYR 1%.
    - As in that program, the six whales on the first line of its file of ages are left out.
    - Limits are not phased out, there is no sex-ratio rule, and future catches are half female.
  credits:
    - >-
      Trials and method: the Scientific Committee of the International Whaling Commission, and its Secretariat's control program
      for North Atlantic fin whales (github.com/bthe/NA-fin-ist).

report: {first_year: 1950, variant: V3}

# What every trial starts from.
settings:
  years: {first: 1864, management: 2015, projected: 100}
  sub_areas: [EC, WG, EG, WI, EI/F, N, SP]
  biology:
    plus_group: 25
    mortality: 0.08
    maturity: 6
    msyl: 0.6
    msyl_component: one_plus
    density_component: mature
    density_solved_on: one_plus
  mixing:
    table: stock_ranges.csv
    missing_entries: zero
    stocks: {W: home, C1: home, C2: home, C3: home, E: home, S: home}
  dispersal:
    - {between: [C1, C2], rate: dispersal_C1_C2}
    - {between: [C2, C3], rate: dispersal_C2_C3}
  selectivity:
    past:
      full_from: 24
      female: {a50: a50_female, delta: delta_female}
      male: {a50: a50_male, delta: delta_male}
    future_as_past: true
  catches: {file: catches.csv, where: {series: best}}
  missing_catches: zero
  # The RMP is always given the best series, and the estimates with their smaller CVs.
  reported_catches: {file: catches.csv, where: {series: best}}
  abundance: {file: abundance.csv, columns: {sampling_cv: cv_conditioning}}
  reported_abundance: {file: abundance.csv, columns: {sampling_cv: cv_for_cla}}
  conditioning:
    stock_size: {counts: mature_females, min: 300}
    # The search starts where the IWC's does, since the objective has several minima.
    parameters:
      K_W: {start: 7000}
      K_C1: {start: 5000}
      K_C2: {start: 4000}
      K_C3: {start: 12000}
      K_E: {start: 12000}
      K_S: {start: 12000}
      gamma_1: {start: 0.75, min: 0, max: 1}
      gamma_3: {start: 0.4, min: 0, max: 1}
      dispersal_C1_C2: {start: 0.15, min: 0, max: 0.4}
      dispersal_C2_C3: {start: 0.02, min: 0, max: 0.4}
      reporting_rate: {start: 0.4, min: 0.01, max: 1}
      a50_female: {start: 4.1, min: 1, max: 25}
      delta_female: {start: 1.1, min: 0.1, max: 10}
      a50_male: {start: 3.6, min: 1, max: 25}
      delta_male: {start: 0.57, min: 0.1, max: 10}
    actual_data: {sizes_first: true}
    # The IWC's objective takes abundance and tags as -2 ln L, so their weights here are twice its own.
    likelihood:
      abundance: {weight: 2}
      tags_by_release:
        weight: 0.002
        releases: tag_releases.csv
        recoveries: tag_recoveries.csv
        reporting_rate_in: [EC, WG]
      catch_at_age:
        table: {file: catch_at_age.csv, where: {read_by_iwc_program: "yes"}}
        cells: all
      catch_not_taken: {weight: 10}
      minimum_depletion: {floor: 0.05}
  surveys:
    delay: 2
    poisson_below: 70
    by_area:
      EG: {from: 2015, every: 6}
      WI: {from: 2015, every: 6}
      EI/F: {from: 2015, every: 6}
    error: {from_past_surveys: true}
  future:
    other_removals: {WG: 19}
  rmp:
    block_years: 6
    combined_surveys: combined_surveys.csv
    combined_survey_date: window_middle
    pool_repeats: geometric
    cla: {percentile: 0.402}
  verdicts:
    tested_up_to_msyr: 0.04
    equivalent:
      biology: own
      recruitment: {a50: 3.82, delta: 0.79}
      highest_start: 0.99
      msyr: 0.01
      msyr_component: one_plus

# Changes to the settings, which trials combine.
options:
  msyr-1:
    biology: {msyr: 0.01, msyr_component: one_plus}
    conditioning: {likelihood: {catch_at_age: {weight: 0.1}}}
  msyr-4:
    biology: {msyr: 0.04, msyr_component: mature}
    conditioning: {likelihood: {catch_at_age: {weight: 0.001}}}
  # No trial uses these two. Add one after msyr-1 or msyr-4 to fit with the weights that the IWC's settings meant.
  intended-weights-1:
    conditioning: {likelihood: {tags_by_release: {weight: 2}, catch_at_age: {weight: 0.1}}}
  intended-weights-4:
    conditioning: {likelihood: {tags_by_release: {weight: 2}, catch_at_age: {weight: 1}}}
  I: {}
  II: {mixing: {stocks: {W: wide, E: wide}}}
  III:
    mixing: {stocks: {C1: wide, C3: wide}}
    conditioning: {parameters: {gamma_3: 1}}
  # No trial uses this one. Add it after III to estimate how C3 divides between EI/F and N.
  intended-III: {conditioning: {parameters: {gamma_3: {start: 1, min: 0, max: 1}}}}
  V: {mixing: {stocks: {S: wide}}}
  VI: {mixing: {stocks: {W: wide, C3: wide, E: ~}}}
  eight-years:
    surveys: {by_area: {EG: {every: 8}, WI: {every: 8}, EI/F: {every: 8}}}
    rmp: {block_years: 8}
    verdicts: {equivalent: {survey_every: 8}}
  high-catches: {catches: {where: {series: high}}}
  prorated: {abundance: {columns: {estimate: estimate_prorated}}}
  partial-coverage:
    surveys:
      by_area:
        WI: {coverage: {mean: 0.78, sd: 0.162}}
        EI/F: {coverage: {mean: 0.93, sd: 0.085}}
  domed:
    biology: {mortality: 0.04}
    selectivity: {past: {dome: {peak: 8, decline: 0.04}}}
  C2-moves:
    mixing: {changes: [{from: 1985, to: 2005, matrix: moved}]}
  C2-moves-and-returns:
    mixing: {changes: [{from: 1985, to: 2005, matrix: moved}, {from: 2005, to: 2025}]}
  new-selectivity:
    selectivity:
      past:
        from_year:
          2007:
            female: {a50: a50_female_2007, delta: delta_female_2007}
            male: {a50: a50_male_2007, delta: delta_male_2007}
    conditioning:
      parameters:
        a50_female_2007: {start: 4.1, min: 1, max: 25}
        delta_female_2007: {start: 1.1, min: 0.1, max: 10}
        a50_male_2007: {start: 3.6, min: 1, max: 25}
        delta_male_2007: {start: 0.57, min: 0.1, max: 10}
  no-early-surveys: {estimates: {leave_out: {EG: [1988], WI: [1988], EI/F: [1987]}}}
  low-dispersal:
    conditioning: {parameters: {dispersal_C1_C2: {max: 0.2}, dispersal_C2_C3: {max: 0.2}}}
  missed-whales:
    surveys: {bias: 0.8, past_bias: 0.8}
    verdicts: {equivalent: {survey_bias: 0.8}}

# A trial's name is its letter, its hypothesis and its MSYR.
trials:
  NF-B1-1: {use: [I, msyr-1], description: "Hypothesis I, MSYR 1%"}
  NF-B1-4: {use: [I, msyr-4], description: "Hypothesis I, MSYR 4%"}
  NF-B2-1: {use: [II, msyr-1], description: "Hypothesis II, MSYR 1%"}
  NF-B2-4: {use: [II, msyr-4], description: "Hypothesis II, MSYR 4%"}
  NF-B3-1: {use: [III, msyr-1], description: "Hypothesis III, MSYR 1%"}
  NF-B3-4: {use: [III, msyr-4], description: "Hypothesis III, MSYR 4%"}
  NF-B5-1: {use: [V, msyr-1], description: "Hypothesis V, MSYR 1%"}
  NF-B5-4: {use: [V, msyr-4], description: "Hypothesis V, MSYR 4%"}
  NF-B6-4: {use: [VI, msyr-4], description: "Hypothesis VI, MSYR 4%"}
  NF-Y1-1: {use: [I, msyr-1, eight-years], description: "Hypothesis I, MSYR 1%, surveys every 8 years"}
  NF-Y1-4: {use: [I, msyr-4, eight-years], description: "Hypothesis I, MSYR 4%, surveys every 8 years"}
  NF-Y2-1: {use: [II, msyr-1, eight-years], description: "Hypothesis II, MSYR 1%, surveys every 8 years"}
  NF-Y2-4: {use: [II, msyr-4, eight-years], description: "Hypothesis II, MSYR 4%, surveys every 8 years"}
  NF-Y3-1: {use: [III, msyr-1, eight-years], description: "Hypothesis III, MSYR 1%, surveys every 8 years"}
  NF-Y3-4: {use: [III, msyr-4, eight-years], description: "Hypothesis III, MSYR 4%, surveys every 8 years"}
  NF-Y5-1: {use: [V, msyr-1, eight-years], description: "Hypothesis V, MSYR 1%, surveys every 8 years"}
  NF-Y5-4: {use: [V, msyr-4, eight-years], description: "Hypothesis V, MSYR 4%, surveys every 8 years"}
  NF-Y6-4: {use: [VI, msyr-4, eight-years], description: "Hypothesis VI, MSYR 4%, surveys every 8 years"}
  NF-H2-1: {use: [II, msyr-1, high-catches], description: "Hypothesis II, MSYR 1%, high catches"}
  NF-H2-4: {use: [II, msyr-4, high-catches], description: "Hypothesis II, MSYR 4%, high catches"}
  NF-H3-1: {use: [III, msyr-1, high-catches], description: "Hypothesis III, MSYR 1%, high catches"}
  NF-H3-4: {use: [III, msyr-4, high-catches], description: "Hypothesis III, MSYR 4%, high catches"}
  NF-A2-1: {use: [II, msyr-1, prorated], description: "Hypothesis II, MSYR 1%, prorated estimates"}
  NF-A2-4: {use: [II, msyr-4, prorated], description: "Hypothesis II, MSYR 4%, prorated estimates"}
  NF-A3-1: {use: [III, msyr-1, prorated], description: "Hypothesis III, MSYR 1%, prorated estimates"}
  NF-A3-4: {use: [III, msyr-4, prorated], description: "Hypothesis III, MSYR 4%, prorated estimates"}
  NF-Q3-1: {use: [III, msyr-1, partial-coverage], description: "Hypothesis III, MSYR 1%, partial surveys"}
  NF-Q3-4: {use: [III, msyr-4, partial-coverage], description: "Hypothesis III, MSYR 4%, partial surveys"}
  NF-U3-1: {use: [III, msyr-1, domed], description: "Hypothesis III, MSYR 1%, domed selectivity, M 0.04"}
  NF-U3-4: {use: [III, msyr-4, domed], description: "Hypothesis III, MSYR 4%, domed selectivity, M 0.04"}
  NF-G2-1: {use: [II, msyr-1, C2-moves], description: "Hypothesis II, MSYR 1%, C2 moves"}
  NF-G2-4: {use: [II, msyr-4, C2-moves], description: "Hypothesis II, MSYR 4%, C2 moves"}
  NF-G3-1: {use: [III, msyr-1, C2-moves], description: "Hypothesis III, MSYR 1%, C2 moves"}
  NF-G3-4: {use: [III, msyr-4, C2-moves], description: "Hypothesis III, MSYR 4%, C2 moves"}
  NF-F2-1: {use: [II, msyr-1, C2-moves-and-returns], description: "Hypothesis II, MSYR 1%, C2 moves and returns"}
  NF-F2-4: {use: [II, msyr-4, C2-moves-and-returns], description: "Hypothesis II, MSYR 4%, C2 moves and returns"}
  NF-F3-1: {use: [III, msyr-1, C2-moves-and-returns], description: "Hypothesis III, MSYR 1%, C2 moves and returns"}
  NF-F3-4: {use: [III, msyr-4, C2-moves-and-returns], description: "Hypothesis III, MSYR 4%, C2 moves and returns"}
  NF-S3-1: {use: [III, msyr-1, new-selectivity], description: "Hypothesis III, MSYR 1%, new selectivity in 2007"}
  NF-S3-4: {use: [III, msyr-4, new-selectivity], description: "Hypothesis III, MSYR 4%, new selectivity in 2007"}
  NF-E2-1: {use: [II, msyr-1, no-early-surveys], description: "Hypothesis II, MSYR 1%, no estimates of 1987-88"}
  NF-E2-4: {use: [II, msyr-4, no-early-surveys], description: "Hypothesis II, MSYR 4%, no estimates of 1987-88"}
  NF-E3-1: {use: [III, msyr-1, no-early-surveys], description: "Hypothesis III, MSYR 1%, no estimates of 1987-88"}
  NF-E3-4: {use: [III, msyr-4, no-early-surveys], description: "Hypothesis III, MSYR 4%, no estimates of 1987-88"}
  NF-D2-1: {use: [II, msyr-1, low-dispersal], description: "Hypothesis II, MSYR 1%, dispersal at most 0.2"}
  NF-D2-4: {use: [II, msyr-4, low-dispersal], description: "Hypothesis II, MSYR 4%, dispersal at most 0.2"}
  NF-D3-1: {use: [III, msyr-1, low-dispersal], description: "Hypothesis III, MSYR 1%, dispersal at most 0.2"}
  NF-D3-4: {use: [III, msyr-4, low-dispersal], description: "Hypothesis III, MSYR 4%, dispersal at most 0.2"}
  NF-J1-1: {use: [I, msyr-1, missed-whales], description: "Hypothesis I, MSYR 1%, g(0) 0.8"}
  NF-J1-4: {use: [I, msyr-4, missed-whales], description: "Hypothesis I, MSYR 4%, g(0) 0.8"}
  NF-J2-1: {use: [II, msyr-1, missed-whales], description: "Hypothesis II, MSYR 1%, g(0) 0.8"}
  NF-J2-4: {use: [II, msyr-4, missed-whales], description: "Hypothesis II, MSYR 4%, g(0) 0.8"}

variants:
  V0:
    description: No catch but West Greenland's
    procedure: none
  V1:
    description: WI is a Small Area
    procedure: rmp
    small_areas: [WI]
  V2:
    description: EG and WI are one Small Area, caught in WI
    procedure: rmp
    small_areas: [{areas: [EG, WI], catch_in: WI}]
  V3:
    description: EG, WI and EI/F are one Small Area, caught in WI
    procedure: rmp
    small_areas: [{areas: [EG, WI, EI/F], catch_in: WI}]
  V4:
    description: As V1, from surveys that cover only part of WI
    procedure: rmp
    small_areas: [WI]
    reported_abundance: {columns: {estimate: estimate_variant_4}}
    surveys: {by_area: {WI: {coverage: {mean: 0.78, sd: 0.081}}}}
  V5:
    description: The limit of EG and WI cascades, and only WI's share is taken
    procedure: rmp
    small_areas: [EG, WI]
    cascade: [[EG, WI]]
    not_taken: [EG]
  V6:
    description: The limit of EG, WI and EI/F cascades, and only WI's share is taken
    procedure: rmp
    small_areas: [EG, WI, EI/F]
    cascade: [[EG, WI, EI/F]]
    not_taken: [EG, EI/F]
  V7:
    description: The limit of EG, WI and EI/F cascades to EI/F and to EG and WI, caught in WI
    procedure: rmp
    small_areas: [{areas: [EG, WI], catch_in: WI}, EI/F]
    cascade: [[EG, WI, EI/F]]
