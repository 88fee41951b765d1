using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>unknown_sex</c>: how past catches of unknown sex are shared between the sexes.</summary>
/// <param name="FemaleShare">Null to follow the catches of known sex.</param>
internal sealed record UnknownSex(double? FemaleShare)
{
    public const string Label = "unknown";

    /// <summary>Catches with no such column are of unknown sex.</summary>
    public static WantedColumn Column { get; } = new("sex", ColumnRole.Sex) { Otherwise = Label };

    public static UnknownSex Read(Setting settings) => new(settings["unknown_sex"]["female_share"].IfSet?.Number());

    /// <summary>The sex of a row of catch, which may be <see cref="Label"/>.</summary>
    public static string? SexOf(Row row) => row.IsUnknownSex("sex") ? Label : TableRows.Sex(row, Label);

    public static string Plural(string sex) => sex == Label ? "unknown sex" : sex + "s";

    /// <summary>The female share of the unknown, given all that a series has of known sex; even where that is none.</summary>
    public double ShareBeside(double females, double sexed) => FemaleShare ?? (sexed > 0 ? females / sexed : 0.5);

    /// <summary>A yearly catch of known sex, with its share of the unknown.</summary>
    public static double[] Add(double[] known, double share, double[] unknown) =>
        [.. known.Select((each, t) => each + (share * unknown[t]))];
}
