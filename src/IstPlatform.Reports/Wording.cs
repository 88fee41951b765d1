using System.Globalization;
using Google.Protobuf.WellKnownTypes;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Reports;

/// <summary>How a report spells numbers, times and choices.</summary>
public static class Wording
{
    public const string Missing = "n/a";
    public const string GradeKey = "A acceptable, B borderline, U unacceptable.";
    public const string GradeRule = "A stock takes the better of its statistics, and a trial its worst stock.";

    /// <summary>With thousands marked, a true minus sign, and no sign on a zero.</summary>
    public static string Number(double value, int decimals)
    {
        if (double.IsNaN(value))
        {
            return Missing;
        }

        var size = Math.Abs(value);
        var digits = size.ToString(size >= 1e12 ? "0.##e0" : $"N{Math.Clamp(decimals, 0, 15)}", CultureInfo.InvariantCulture);
        return value < 0 && digits.AsSpan().ContainsAnyExcept('0', '.') ? "−" + digits : digits;
    }

    /// <summary>Four significant digits, for a number whose size is not known beforehand.</summary>
    public static string Number(double value) => Number(value, Decimals(value));

    public static int Decimals(double value) =>
        double.IsNormal(value) ? Math.Clamp(3 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 12) : 0;

    public static string Count(long count, string noun) => $"{Number(count, 0)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few, and how many more there are.</summary>
    public static string Some<T>(IEnumerable<T> items, int most = 8)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    /// <summary>At most so many letters, ending with an ellipsis where some are left out.</summary>
    public static string Cut(string text, int most) =>
        text.Length <= most ? text : $"{text[..(char.IsLowSurrogate(text[most - 1]) ? most - 2 : most - 1)].TrimEnd()}…";

    public static string Time(Timestamp? time) => time?.ToDateTime().ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture) ?? "";

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A choice of the API in plain words: "possibly acceptable with research".</summary>
    public static string Name(System.Enum choice) => choice switch
    {
        V1.Recommendation.ForJudgement => "for the committee's judgement",
        DistributionPoint.P05 or V1.Point.P05 => "5%",
        DistributionPoint.P95 or V1.Point.P95 => "95%",
        _ => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString()).Replace('_', ' '),
    };

    /// <summary>Such as "mortality low, sigma 0.4".</summary>
    public static string Levels(IEnumerable<FactorLevel> levels) => string.Join(", ", levels.Select(each => $"{each.Factor} {each.Level}"));

    public static string Letter(V1.Grade grade) => grade switch
    {
        V1.Grade.Acceptable => "A",
        V1.Grade.Borderline => "B",
        V1.Grade.Unacceptable => "U",
        _ => Missing,
    };

    /// <summary>What follows a verdict's letter: ? on an unsound conditioning, and * where it is acceptable without a test.</summary>
    public static string Mark(V1.Verdict verdict) =>
        verdict.UnsoundConditioning.Length > 0 ? "?" : verdict is { Tested: false, Grade: V1.Grade.Acceptable } ? "*" : "";

    /// <summary>Explains the marks and brackets that these verdicts have. Each sentence starts with a space.</summary>
    public static string Marks(IReadOnlyCollection<V1.Verdict> verdicts) =>
        (verdicts.Any(verdict => Mark(verdict) == "*") ? " * Not tested: the trial counts as acceptable." : "")
        + (verdicts.Any(verdict => Mark(verdict) == "?") ? " ? Not tested: the conditioning is unsound, so no variant can pass." : "")
        + (verdicts.Any(verdict => verdict.Judgement is { Lapsed: false }) ? " In brackets: the committee's judgement." : "")
        + string.Concat(verdicts.Where(verdict => verdict.Grade == V1.Grade.Unspecified).SelectMany(verdict => verdict.Objectives)
            .Where(test => test.Grade == V1.Grade.Unspecified).GroupBy(test => (test.Objective, test.Statistic), test => test.Scope)
            .Select(scopes => $" {Missing}: objective {scopes.Key.Objective} cannot be judged, because {scopes.Key.Statistic} has no "
                + $"value in the scope {Some(scopes.Distinct())}."));

    /// <summary>A sentence for each flaw of a conditioning, with the trials that have it.</summary>
    public static IEnumerable<string> Unsound(IEnumerable<V1.Verdict> verdicts) => verdicts
        .Where(verdict => verdict.UnsoundConditioning.Length > 0).GroupBy(verdict => verdict.UnsoundConditioning, verdict => verdict.Trial)
        .Select(trials => $"{Some(trials.Distinct())}: {trials.Key}.");

    /// <summary>A sentence on how a variant stands in the advice.</summary>
    public static string Standing(string variant, V1.VerdictTable table)
    {
        var (computed, judged) = (Of(table.Advice), Of(table.JudgedAdvice));
        return computed is not null
            ? $"The advice on {variant}: {Name(computed.Recommendation)} ({computed.Reason})."
                + (judged is null || judged.Equals(computed) ? "" : $" After the committee's judgements: {Name(judged.Recommendation)}.")
            : table.Edition.Partial ? $"There is no advice on {variant} yet, because the trials' results are partial."
            : table.Verdicts.Count == 0 ? $"There is no advice on {variant}, because this study gives no verdicts."
            : table.Verdicts.All(each => each.Variant != variant) ? $"There is no advice on {variant}, because no trial has graded it."
            : $"There is no advice on {variant}, because some trials have not graded it.";

        V1.Advice? Of(IEnumerable<V1.Advice> advice) => advice.FirstOrDefault(each => each.Variant == variant);
    }

    /// <summary>Names the review, revision and seal, and says what qualifies every number.</summary>
    public static string Stamp(V1.Edition edition) =>
        $"Review {edition.Review}, revision {edition.Revision}, {(edition.Seal is { } seal ? $"seal {seal.Code}" : "not sealed")}"
        + (edition.Partial ? ". Partial results" : "")
        + (IsSynthetic(edition) ? ". Synthetic inputs" : "");

    /// <summary>Parts a label from the unit in brackets that ends it, if there is one.</summary>
    public static (string Name, string Unit) SplitUnit(string label) =>
        label.EndsWith(')') && label.LastIndexOf(" (", StringComparison.Ordinal) is > 0 and var at
            ? (label[..at], label[(at + 1)..])
            : (label, "");

    public static string Title(V1.Edition edition) => edition.Title.Length > 0 ? edition.Title : edition.Review;

    public static bool IsSynthetic(V1.Edition edition) => edition.Notes.Any(note => note.Kind == V1.NoteKind.Synthetic);

    /// <summary>Replaces what XML cannot hold, and what could reorder the text around it.</summary>
    public static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        return string.Concat(text.EnumerateRunes().Select(rune => rune.Value switch
        {
            '\n' => "\n",
            '\t' or '\r' => " ",
            < ' ' or (>= 0x7F and < 0xA0) or (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF => "\uFFFD",
            _ => rune.ToString(),
        }));
    }
}
