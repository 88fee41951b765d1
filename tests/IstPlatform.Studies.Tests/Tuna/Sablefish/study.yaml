# Alaska sablefish in the tuna model. Its tables may not be copied into this project: the tests read them from the reference data.
# To run it yourself, put this file in a folder with those tables.
format: 1
name: sablefish
title: Alaska sablefish in the tuna model
model: tuna
replicates: 100

notes:
  assumptions:
    - One sex, no ageing error, and each catch taken in one pulse. Spawning biomass is that of females.
  credits:
    - "Data: the inputs of NOAA's 2024 assessment of Alaska sablefish, as kept by the SPoRC project."

settings:
  years: {first: 1960, last: 2024}
  biology:
    plus_group: 31
    mortality: {file: biology.csv, where: {sex: mean}, columns: {mortality: natural_mortality}}
    maturity: {file: biology.csv, where: {sex: mean}}
    weight: {file: biology.csv, where: {sex: mean}}
    lengths: {season_1: {file: length_at_age.csv, where: {sex: mean}}, sd: table}
    length_bins: {first: 41, last: 99, width: 2}
  recruitment: {last_year: 2021, b0: {min: 50000, max: 3000000}, sigma_r: 1.2}
  catches: {file: catch.csv, columns: {fishery: fleet, catch: catch_t}}
  ages: {file: age_comps.csv, columns: {fishery: fleet, count: proportion}}
  lengths: {file: length_comps.csv, where: {sex: mean}, columns: {fishery: fleet, count: proportion}}
  fisheries:
    fixed_gear:
      season: 2
      selectivity: {ages: [2, 12], changes: [1995, 2016], decline_sd: 0.01}
      age_sample_size: {file: sample_sizes.csv, where: {type: age, sex: both}, columns: {fishery: fleet, sample_size: n_effective}}
    trawl:
      season: 1
      selectivity: {ages: [2, 12]}
      length_sample_size: {file: sample_sizes.csv, where: {type: length, sex: mean}, columns: {fishery: fleet, sample_size: n_effective}}
    survey_longline_us:
      season: 2
      selectivity: {ages: [2, 12], changes: [2016], decline_sd: 0.01}
      age_sample_size: {file: sample_sizes.csv, where: {type: age, sex: both}, columns: {fishery: fleet, sample_size: n_effective}}
    survey_longline_japan:
      season: 2
      selectivity: {ages: [2, 12], decline_sd: 0.01}
      age_sample_size: {file: sample_sizes.csv, where: {type: age, sex: both}, columns: {fishery: fleet, sample_size: n_effective}}
    survey_trawl:
      season: 2
      selectivity: {ages: [2, 12]}
      length_sample_size: {file: sample_sizes.csv, where: {type: length, sex: mean}, columns: {fishery: fleet, sample_size: n_effective}}
  indices:
    longline_us:
      table: {file: indices.csv, where: {series: survey_longline_us}}
      fishery: survey_longline_us
      ln_q: {min: -30, max: 10}
      sigma: {min: 0.05}
    longline_japan:
      table: {file: indices.csv, where: {series: survey_longline_japan}}
      fishery: survey_longline_japan
      ln_q: {min: -30, max: 10}
      sigma: {min: 0.05}
    trawl:
      table: {file: indices.csv, where: {series: survey_trawl}}
      fishery: survey_trawl
      measure: weight
      ln_q: {min: -30, max: 10}
      sigma: {min: 0.05}
    cpue_japan:
      table: {file: indices.csv, where: {series: cpue_japan}}
      fishery: fixed_gear
      measure: weight
      ln_q: {min: -30, max: 10}
      sigma: {min: 0.05}

options:
  domed:
    fisheries:
      fixed_gear: {selectivity: {decline_sd: ~}}
      survey_longline_us: {selectivity: {decline_sd: ~}}
      survey_longline_japan: {selectivity: {decline_sd: ~}}

trials:
  base:
    description: Longlines select old fish no less than young ones, as in the published assessment
  posterior:
    on_request: true
    hierarchy: {level: 4}
  domed:
    description: Their selectivity may fall with age
    use: domed
  flat-from-8:
    description: It may fall, and is flat from age 8, not 12
    use: domed
    fisheries:
      fixed_gear: {selectivity: {ages: [2, 8]}}
      survey_longline_us: {selectivity: {ages: [2, 8]}}
      survey_longline_japan: {selectivity: {ages: [2, 8]}}
  tags:
    description: With the tags, at a reporting rate that was itself derived from the published fit
    tags: {table: tags.csv, oldest_age: 31, reporting_rate: 0.18, sd: 1.5, skip_years: [2010, 2011, 2012, 2020, 2021]}

variants:
  zero: {procedure: none}
  variable: {procedure: cpue_trend, index: longline_us}
