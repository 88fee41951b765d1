using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures.Rmp;

namespace IstPlatform.Interchange.Iwc;

/// <summary>Reads a parameter file of the IWC's catch limit programs, in any of its three forms.</summary>
public static class ClcParameters
{
    private const string PhaseOutYears = "phase-out years";
    private const string PhaseOutStep = "phase-out step";
    private const string BlockYears = "block length";

    /// <summary>Stands for a line that only steers the program's own integration.</summary>
    private const string Unused = "a setting of the integration";

    private static readonly Field Value = Field.Real(30, 39);

    private static readonly string[] Rules = ["scale_factor", PhaseOutYears, PhaseOutStep, BlockYears, "protection_level"];

    private static readonly string[] Norwegian =
        ["percentile", "productivity_min", "productivity_max", "depletion_min", "depletion_max", "bias_min", "bias_max", .. Rules, "slope"];

    private static readonly string[] Older = ["percentile", "productivity_max", "bias_min", "bias_max", .. Rules];

    private static readonly string[] Cookes =
        ["percentile", "productivity_max", Unused, Unused, Unused, "bias_min", "bias_max", Unused, .. Rules, "slope"];

    public static Checked<BlockRules> Read(InputFile input)
    {
        var file = new ColumnFile(input);
        var (form, rules) = (FormOf(file), BlockRules.Standard);
        foreach (var name in form)
        {
            rules = name switch
            {
                PhaseOutYears => rules with { PhaseOut = new PhaseOut((int)file.Next(name, Value, Allowed.Whole(0, 1000)), 0) },
                PhaseOutStep => rules with { PhaseOut = rules.PhaseOut! with { Step = file.Next(name, Value, Allowed.Share) } },
                BlockYears => rules with { Years = (int)file.Next(name, Value, Allowed.Whole(1, 100)) },
                _ when file.Next(name, Value, Allowed.Any) is var value && name != Unused =>
                    rules with { Cla = rules.Cla.With(name, value) },
                _ => rules,
            };
        }

        foreach (var (name, cause) in file.Faults.Added == 0 ? rules.Cla.Faults() : [])
        {
            file.Check(false, $"{name} {cause}", Array.IndexOf(form, name) + 1);
        }

        return file.Faults.Give(rules);
    }

    /// <summary>The older form has nine values. Cooke's third is a number of steps, where the Norwegian one's is a rate below 1.</summary>
    private static string[] FormOf(ColumnFile file)
    {
        if (!Enumerable.Range(Older.Length + 1, 5).Any(line => file.HasNumber(line, Value)))
        {
            return Older;
        }

        return ColumnFile.Parse(Value.In(file.Peek(3)!), 0) >= 1 ? Cookes : Norwegian;
    }
}
