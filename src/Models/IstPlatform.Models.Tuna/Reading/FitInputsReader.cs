using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Tuna.Fitting;
using IstPlatform.Numerics;
using static System.FormattableString;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>Reads all that a best fit depends on.</summary>
internal static class FitInputsReader
{
    public static BestFit Read(Setting settings, TunaFrame frame, StudyContext context)
    {
        var stock = new StockReader(settings["biology"], frame, context).Read(FisheryReader.FitsLengths(settings));
        AbundanceIndex[] indices = [.. settings["indices"].SetEntries()
            .OrderBy(each => each.Key, StringComparer.Ordinal).Select(each => ReadIndex(each.Key, each.Value, frame, context))];
        var model = new FitInputs(
            stock, ReadRecruitment(settings["recruitment"], frame), new FisheryReader(settings, frame, context).Read(stock.Bins, indices),
            indices, new TagReader(settings["tags"], frame, context).Read(),
            settings["fit"]["shortfall_weight"].Number(Allowed.Positive, 1000));
        TunaDataCheck.Add(settings, model, context);
        return new BestFit(model, settings["fit"]["max_iterations"].Whole(1, 100_000, 3000));
    }

    private static Recruitment ReadRecruitment(Setting setting, TunaFrame frame)
    {
        var (size, steepness) = (setting["b0"], new Prior(0.2, 1));
        var tonnes = Allowed.Between(1, 1e10) with { Wording = "a biomass from 1 to 1e10 tonnes", Example = 1e6 };
        var (min, max) = size.Node is ScalarNode ? (size.Number(tonnes), size.Number(tonnes))
            : (size["min"].Number(tonnes), size["max"].Number(tonnes));
        size.Check(min <= max, () => "min must not be above max");
        return new Recruitment(
            frame.FirstRecruits,
            (int)setting["last_year"].Number(frame.YearFrom(frame.First, frame.Last), frame.Last - 1),
            new Prior(PortableMath.Log(min), PortableMath.Log(max)),
            Forms.ReadPrior(setting["steepness"], Allowed.Between(0.2, 1), steepness, steepness),
            Forms.ReadPrior(setting["sigma_r"], Allowed.Between(0.01, 3), null, new Prior(0.1, 1.5)),
            Forms.ReadPrior(setting["rho"], Allowed.Between(-0.99, 0.99), Prior.Fixed(0), new Prior(-0.95, 0.95)));
    }

    public static RowKind<(int Year, double Value)> IndexRows(TunaFrame frame) => new(Topic.Survey,
        row => (frame.YearOf(row), row.IsBlank("value") ? null : row.Number("value", CatchabilityReader.IndexValue))
            is ({ } year, { } value) ? (year, value) : null,
        (table, row, value) => Invariant($"index, {value.Year}{table.Qualifiers(row)}"), "value")
    {
        Until = frame.Until,
    };

    private static AbundanceIndex ReadIndex(string name, Setting setting, TunaFrame frame, StudyContext context)
    {
        var kind = IndexRows(frame);
        var before = context.Faults.Added;
        var table = Table.Open(setting["table"], context, "year", "value");
        var rows = table?.Chosen(kind, frame.Key, $"index {name}").Select(row => row.Value).OrderBy(row => row.Year).ToList() ?? [];
        setting["table"].Check(rows.Count > 1 || table is null || context.Faults.Added > before, () => "an index needs at least two years");
        var (values, sigma) = (rows.Select(row => row.Value).ToArray(), new Prior(0.2, 2));
        return new AbundanceIndex(
            name, setting["fishery"].OneOf("fishery", frame.Fisheries) ?? "", setting["measure"].Choice<Counted>(Counted.Numbers),
            [.. rows.Select(row => row.Year)], values, CatchabilityReader.Read(name, setting["ln_q"], values, context),
            Forms.ReadPrior(setting["sigma"], Allowed.Between(0.001, 10), sigma, sigma));
    }
}
