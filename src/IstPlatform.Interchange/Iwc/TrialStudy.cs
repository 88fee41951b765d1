using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Studies;
using static System.FormattableString;

namespace IstPlatform.Interchange.Iwc;

/// <summary>Turns COPY.DAT into a study of one trial.</summary>
public static class TrialStudy
{
    private const string SurveyPlan = "survey_plan.csv";

    private static readonly string[] ComponentNames = ["recruited", "one_plus", "mature"];

    /// <param name="rules">Those of the study's one variant.</param>
    public static Checked<StudyFiles> From(InputFile input, BlockRules rules)
    {
        var trial = new TrialFile(input);
        if (trial.Faults.Added > 0)
        {
            return trial.Faults.Give<StudyFiles>(null);
        }

        var texts = new Dictionary<string, string> { [StudyFiles.Manifest] = Manifest(trial, rules), ["catches.csv"] = Catches(trial) };
        if (SurveysEndEarly(trial))
        {
            var years = Enumerable.Range(0, 1 + (Math.Max(0, trial.Surveys.LastYear + 1) / trial.Surveys.Every));
            texts[SurveyPlan] = "year,sub_area\n" + string.Concat(years.Select(n => Invariant($"{(n * trial.Surveys.Every) - 1},1\n")));
        }

        var files = new StudyFiles(texts.Select(each => KeyValuePair.Create(each.Key, Encoding.UTF8.GetBytes(each.Value))));
        foreach (var fault in new StudyReader().Read(files, new StudyOverrides()).Faults)
        {
            trial.Faults.Add(input.Name, 0, $"it gives no valid study: {fault.Cause}");
        }

        return trial.Faults.Give(files);
    }

    private static string Manifest(TrialFile trial, BlockRules rules)
    {
        var name = Quoted(trial.Name.Length > 0 ? trial.Name : "trial");
        var (surveys, cla) = (trial.Surveys, rules.Cla);
        var plan = SurveysEndEarly(trial) ? $"table: {SurveyPlan}" : Invariant($"first: -1, every: {surveys.Every}");
        var phaseOut = rules.PhaseOut is { } rule ? Invariant($"{{after_years: {rule.AfterYears}, step: {rule.Step}}}") : "~";
        var msyr = trial.MsyrStep > 0
            ? Invariant($"{{final: {0.05m - (decimal)trial.Stock.Msyr}, every: {trial.MsyrStep}}}")
            : Trend(trial.Productivity, trial.Stock.Msyr, trial.Years);

        // The program lowers natural mortality by the same 0.017, whatever the chance of an epidemic.
        var epidemics = trial.Epidemics > 0 ? Invariant($"{{chance: {trial.Epidemics}, survival: 0.5, mortality_reduction: 0.017}}") : "~";
        var bias = trial.FinalBias == 1 ? "~" : Invariant($"{{times: {trial.FinalBias}, to: {trial.Years - 1}}}");
        var cv = trial.SecondCv is var (second, from) ? Invariant($"{{times: {second / surveys.Cv}, from: {from}, to: {from}}}") : "~";
        var constants = string.Join("\n      ", ClaConstant.All.Select(each => Invariant($"{each.Name}: {each.Of(cla)}")));
        return Invariant($$$"""
            # Made from an input file of the IWC's single-stock trial program.
            format: 1
            name: {{{name}}}
            title: {{{Quoted($"Single-stock trial {trial.Name}".Trim())}}}
            model: whale
            seed: 1
            replicates: {{{trial.Replicates}}}

            notes:
              synthetic:
                - The stock is hypothetical. Its reported past catch is one whale a year, so sizes and limits are small real numbers.
              assumptions:
                - The random numbers are not those of the IWC's program, so results agree with it only within Monte Carlo error.
                - After an estimate of zero that program sets every later limit to 0. Here the algorithm uses the zero as data, and goes on.

            settings:
              years: {first: {{{-trial.CatchYears - trial.ProtectedYears}}}, management: 0, projected: {{{trial.Years}}}}
              sub_areas: [1]
              biology:
                plus_group: {{{trial.PlusGroup}}}
                {{{Deaths(trial)}}}
                maturity: {{{Ogive(trial.Maturity, trial.LastImmatureAge + 1, trial.PlusGroup)}}}
                recruitment: {{{Ogive(trial.Recruitment, 1, trial.PlusGroup)}}}
                msyr: {{{trial.Stock.Msyr}}}
                msyl: {{{trial.Stock.Msyl}}}
                msyr_component: {{{ComponentNames[trial.Components[0]]}}}
                msyl_component: {{{ComponentNames[trial.Components[1]]}}}
                density_component: {{{ComponentNames[trial.Components[2]]}}}
                density_dependence: {{{(trial.DensityActsOnMortality ? "mortality" : "births")}}}
              catches: {file: catches.csv, where: {series: actual}}
              reported_catches: {file: catches.csv, where: {series: reported}}
              conditioning:
                likelihood:
                  depletion: {target: {{{trial.Stock.Depletion}}}}
              future:
                capacity: {{{Trend(trial.Capacity, 1, trial.Years)}}}
                msyr: {{{msyr}}}
                catastrophes: {{{epidemics}}}
              surveys:
                simulate_from: -1
                plan: { {{{plan}}} }
                bias: {{{surveys.Bias}}}
                bias_trend: {{{bias}}}
                cv_trend: {{{cv}}}
                error: {cv: {{{surveys.Cv}}}, process_error: {{{surveys.ProcessError}}}, degrees_of_freedom: {{{surveys.Freedom}}}}
                poisson_below: 70
              rmp:
                block_years: {{{rules.Years}}}
                reassess_on_survey: true
                phase_out: {{{phaseOut}}}

            trials:
              {{{name}}}: {description: {{{Quoted(trial.Description)}}}}

            variants:
              CLA:
                procedure: rmp
                cla:
                  {{{constants}}}

            """);
    }

    /// <summary>
    /// One whale a year is reported, half of each sex, and then none in the years of protection. The true catch is that over CATERR.
    /// </summary>
    private static string Catches(TrialFile trial)
    {
        var rows = new StringBuilder("year,series,sub_area,sex,catch\n");
        foreach (var (series, share) in new[] { ("actual", 1 / trial.ReportedShare), ("reported", 1) })
        {
            for (var year = -trial.CatchYears - trial.ProtectedYears; year < 0; year++)
            {
                var each = year < -trial.ProtectedYears ? share / 2 : 0;
                rows.Append(Invariant($"{year},{series},1,female,{each}\n{year},{series},1,male,{each}\n"));
            }
        }

        return rows.ToString();
    }

    /// <summary>A survey counts in the next year's limit, so the last that can matter is two years before the end.</summary>
    private static bool SurveysEndEarly(TrialFile trial) => trial.Surveys.LastYear < trial.Years - 2;

    private static string Deaths(TrialFile trial) => trial.SurvivalStepsAfter switch
    {
        null => Invariant($"mortality: {{4: {trial.Mortality.At4}, {trial.PlusGroup}: {OldestMortality(trial)}}}"),
        { } age when age >= trial.PlusGroup => Invariant($"survival: {trial.Mortality.At4}"),
        { } age => Invariant($"survival: {{{age}: {trial.Mortality.At4}, {age + 1}: {trial.Mortality.At20}}}"),
    };

    /// <summary>The line through the rates at ages 4 and 20 goes on to the plus group.</summary>
    private static decimal OldestMortality(TrialFile trial)
    {
        var (at4, at20) = ((decimal)trial.Mortality.At4, (decimal)trial.Mortality.At20);
        return at4 + ((at20 - at4) * (trial.PlusGroup - 4) / 16);
    }

    /// <summary>The program makes the two oldest ages wholly mature and recruited.</summary>
    private static string Ogive(AgeCurve curve, int firstAge, int plusGroup) => curve.Spread > 0
        ? Invariant($"{{a50: {curve.Age}, delta: {curve.Spread}, zero_below: {firstAge}, full_from: {plusGroup - 1}}}")
        : Invariant($"{Math.Max(firstAge, Math.Min(Math.Ceiling(curve.Age), plusGroup - 1))}");

    private static string Trend(LinearChange? change, double initial, int years) => change is { } line
        ? Invariant($"{{final: {(decimal)initial * (decimal)line.Multiple}, from: {line.From}, to: {years - 1}}}")
        : "~";

    /// <summary>A JSON string is also a YAML one.</summary>
    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
