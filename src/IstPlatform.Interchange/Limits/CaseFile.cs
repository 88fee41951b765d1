using System.Globalization;
using System.Text.Json;
using IstPlatform.Modelling;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Studies.Files;

namespace IstPlatform.Interchange.Limits;

/// <param name="Name">Its own, or else its number in the file.</param>
public sealed record LimitCase(string Name, ClaCase Data, ClaSettings Settings);

/// <summary>Reads the JSON file of <c>ist limit</c>, and finds all its faults at once.</summary>
public sealed class CaseFile
{
    private static readonly string[] CaseKeys =
        ["first_catch_year", "catches", "surveys", "limit_year", "log_covariance", "name", "tuning", .. ClaConstants.Names];

    /// <summary>What files of reference cases say about the answer. It is never read.</summary>
    private static readonly string[] ReferenceKeys =
        ["limit", "fortran", "limit_quadrature", "relative_gap", "probability_below_protection"];

    private static readonly string[] SurveyKeys = ["year", "estimate", "cv", "poisson_multiplier"];

    private readonly FaultList faults = new();
    private readonly string path;
    private readonly IReadOnlyDictionary<string, double> overrides;

    private CaseFile(string path, IReadOnlyDictionary<string, double> overrides) => (this.path, this.overrides) = (path, overrides);

    public List<LimitCase> Cases { get; } = [];

    /// <summary>Whether the file holds a list, which may be of one case.</summary>
    public bool IsList { get; private set; }

    /// <summary>Whether a file is meant as JSON: by its name or, failing that, by how it starts.</summary>
    public static bool IsOne(InputFile input) => Path.GetExtension(input.Name).ToUpperInvariant() switch
    {
        ".JSON" => true,
        ".DAT" => false,
        _ => TextDecoder.Decode(input.Name, input.Bytes, new FaultList())?.TrimStart() is "" or ['{' or '[' or '/', ..],
    };

    /// <param name="overrides">Constants that replace those of every case.</param>
    public static Checked<CaseFile> Read(InputFile input, IReadOnlyDictionary<string, double> overrides)
    {
        var file = new CaseFile(input.Name, overrides);
        var root = TextDecoder.Decode(input.Name, input.Bytes, file.faults) is { } text ? file.Parse(text) : null;
        file.IsList = root?.Kind == JsonTokenType.StartArray;
        file.Cases.AddRange((root is null ? [] : file.IsList ? root.Children : [root]).Select(file.ReadCase).OfType<LimitCase>());
        return file.faults.Give(file);
    }

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    private JsonValueAt? Parse(string text)
    {
        try
        {
            return JsonValueAt.Parse(text.ReplaceLineEndings("\n"));
        }
        catch (InvalidDataException error)
        {
            faults.Add(path, 0, error.Message);
            return null;
        }
        catch (JsonException error)
        {
            var cause = string.IsNullOrWhiteSpace(text) ? "it is empty" : $"it is not JSON: {error.Message.Split(" LineNumber:")[0]}";
            faults.Add(path, (int)(error.LineNumber ?? 0) + 1, cause);
            return null;
        }
    }

    private LimitCase? ReadCase(JsonValueAt value, int index)
    {
        if (!IsObject(value, "a case", CaseKeys, ReferenceKeys))
        {
            return null;
        }

        var before = faults.Added;
        var data = new ClaCase(
            Year(Required(value, "first_catch_year")),
            Numbers(Required(value, "catches"), "catches"),
            [.. Items(Required(value, "surveys"), "surveys").Select(ReadSurvey)],
            Year(Required(value, "limit_year")),
            value.Field("log_covariance") is { } matrix ? [.. Items(matrix, matrix.Name).Select(row => Numbers(row, matrix.Name))] : null);
        if (faults.Added == before)
        {
            foreach (var (setting, cause) in data.Faults())
            {
                Refuse(value.Nearest(setting), $"{setting}: {cause}");
            }
        }

        return new LimitCase(value.Field("name")?.Text ?? $"{index + 1}", data, ReadSettings(value));
    }

    private ClaSettings ReadSettings(JsonValueAt value)
    {
        var before = faults.Added;
        var settings = new ClaSettings();
        if (!overrides.ContainsKey(ClaConstants.Percentile) && value.Field(ClaConstants.Percentile) is null)
        {
            if (value.Field("tuning") is not { } tuning)
            {
                Refuse(value, "a case needs a percentile or a tuning, such as \"tuning\": 0.72");
            }
            else if (ParseNumber(tuning.Text) is { } level && ClaConstants.PercentileOf(level) is { } percentile)
            {
                settings = settings with { Percentile = percentile };
            }
            else
            {
                Refuse(tuning, $"tuning {ClaConstants.TuningRule}");
            }
        }

        foreach (var name in ClaConstants.Names)
        {
            if (overrides.TryGetValue(name, out var given) || value.Field(name) is not null)
            {
                settings = settings.With(name, overrides.ContainsKey(name) ? given : Number(value.Field(name), name));
            }
        }

        foreach (var (name, cause) in faults.Added == before ? settings.Faults() : [])
        {
            var (where, line) = overrides.ContainsKey(name) ? ("the command line", 0) : (path, value.Nearest(name).Line);
            faults.Add(where, line, $"{name} {cause}");
        }

        return settings;
    }

    private SurveyEstimate ReadSurvey(JsonValueAt value) => IsObject(value, "a survey", SurveyKeys, [])
        ? new SurveyEstimate(
            Year(Required(value, "year")), Number(Required(value, "estimate"), "estimate"),
            Number(value.Field("cv"), "cv"), Number(value.Field("poisson_multiplier"), "poisson_multiplier"))
        : default;

    private bool IsObject(JsonValueAt value, string what, string[] keys, string[] ignored)
    {
        if (value.Kind != JsonTokenType.StartObject)
        {
            Refuse(value, $"{what} must be an object with {string.Join(", ", keys.Take(4))}, not {value}");
            return false;
        }

        var seen = new Dictionary<string, int>();
        foreach (var field in value.Children.Where(field => !ignored.Contains(field.Name)))
        {
            if (!keys.Contains(field.Name))
            {
                Refuse(field, Suggestion.Unknown("field", field.Name, keys));
            }
            else if (!seen.TryAdd(field.Name, field.Line))
            {
                Refuse(field, $"{field.Name} is given twice, first on line {seen[field.Name]}");
            }
        }

        return true;
    }

    private JsonValueAt? Required(JsonValueAt parent, string key)
    {
        if (parent.Field(key) is null)
        {
            Refuse(parent, $"{key} is missing");
        }

        return parent.Field(key);
    }

    private List<JsonValueAt> Items(JsonValueAt? value, string what)
    {
        if (value is { Kind: not JsonTokenType.StartArray })
        {
            Refuse(value, $"{what} must be a list, not {value}");
        }

        return value is { Kind: JsonTokenType.StartArray } ? value.Children : [];
    }

    private double[] Numbers(JsonValueAt? value, string what) => [.. Items(value, what).Select(item => Number(item, $"each of {what}"))];

    /// <summary>0 where it is absent or faulty.</summary>
    private double Number(JsonValueAt? value, string what)
    {
        var number = value is { Kind: JsonTokenType.Number } ? ParseNumber(value.Text) : null;
        if (value is not null && number is null)
        {
            Refuse(value, $"{what} must be a finite number, not {value}");
        }

        return number ?? 0;
    }

    private int Year(JsonValueAt? value)
    {
        var year = Number(value, value?.Name ?? "");
        if (!double.IsInteger(year) || Math.Abs(year) > 9999)
        {
            Refuse(value!, $"{value!.Name} must be a whole year, not {value}");
        }

        return (int)year;
    }

    private void Refuse(JsonValueAt where, string cause) => faults.Add(path, where.Line, cause);
}
