using System.Globalization;
using System.Text;
using IstPlatform.Interchange.Iwc;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;
using IstPlatform.Studies.Tests.Iwc;

namespace IstPlatform.Studies.Tests;

/// <summary>
/// Each reader takes damaged copies of a good file, and must give a result or faults. IST_FUZZ_CASES makes the pass longer.
/// </summary>
public sealed class FuzzTests
{
    private const string Case = """
        {"tuning": 0.72, "first_catch_year": 2020, "catches": [10, 20], "limit_year": 2022, "log_covariance": [[0.04]],
         "surveys": [{"year": 2019, "estimate": 0, "poisson_multiplier": 600}, {"year": 2021, "estimate": 8000, "cv": 0.2}]}
        """;

    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("IST_FUZZ_CASES") ?? "300", CultureInfo.InvariantCulture);

    private static readonly string[] Pieces =
    [
        "", " ", "\n", "\r", "\t", "\0", "\"", "'", ",", ";", ":", ".", "-", "(", ")", "[", "]", "{", "}", "&a ", "*a",
        "? ", "! ", "#", "~", "|", "%", "0", "1", "-1", "9999", "-9999", "99999999999", "1e308", "1e-320", "NaN", "1,234", "Total",
        "<", "/>", "\\ud800", "\uFEFF", "٣", "😀", "[]", "{}",
    ];

    private static readonly byte[] Book =
        Books.Of(book => book.Worksheet(1).Cell("F1").Value = new DateTime(2000, 1, 2), ("a", SmallStudy.Catches));

    private static readonly SmallStudy Grid = SmallStudy.Clean.WithTrials("""
          T{a}: {factors: {a: [slow, fast], b: {1: ~, 2: {weight: low}}}, distinct: true, exclude: {a: slow, b: 1}}
          U: {skip_unless: {table: {file: mixing.csv, where: {matrix: B}}, reason: None}}
        same_totals: {column: catch, by: [year], tables: [catches.csv, catches.csv]}
        """);

    /// <summary>Each takes a source of damage, and returns the faults of what it has damaged and read.</summary>
    private static readonly Dictionary<string, Func<Random, IReadOnlyList<Fault>>> Readers = new()
    {
        ["study.yaml"] = random => Faults(Grid.With("study.yaml", Damage(Encoding.UTF8.GetString(Grid.Files["study.yaml"]), random))),
        ["a long table"] = random => Faults(SmallStudy.Clean.With("catches.csv", Damage(SmallStudy.Catches, random))),
        ["a wide table"] = random => Faults(SmallStudy.Clean.With(
            "catches.csv", Damage("year;1E F;1E M;2 F;2 M\n2000;12,5;1.200;3;4\n2001;5;6;0;8\n2002;9;10;11;0,25\n", random))),
        ["expressions"] = random =>
            Faults(SmallStudy.Clean.Replace("mixing.csv", "0.25", Damage("(1 - 0.5 * -(2e-1)) / (3 + age)", random))),
        ["bytes of text"] = random =>
            Faults(SmallStudy.Clean.With("abundance.csv", Flip(Encoding.Unicode.GetBytes(SmallStudy.Abundance), random))),
        ["bytes of a workbook"] = random => Faults(WorkbookTests.WithCatches(Flip(Book, random))),
        ["XML of a workbook"] = random => Faults(WorkbookTests.WithCatches(Books.Rewrite(
            Book, random.GetItems(["sheet1.xml", "workbook.xml", "styles.xml", "Strings.xml", ".rels"], 1)[0],
            xml => Damage(xml, random)))),
        ["CLC.DAT"] = random =>
            ClcData.Read(IwcSamples.File("f", Damage(IwcSamples.Data.Replace("    16.0", "     1.0    16.0"), random))).Faults,
        ["CLC.PAR"] = random => ClcParameters.Read(IwcSamples.File("f", Damage(IwcSamples.Parameters, random))).Faults,
        ["COPY.DAT"] = random => TrialStudy.From(IwcSamples.File("f", Damage(IwcSamples.Trial(), random)), BlockRules.Standard).Faults,
        ["JSON cases"] = random => CaseFile.Read(IwcSamples.File("f", Damage(Case, random)), new Dictionary<string, double>()).Faults,
        ["stock tables"] = random => random.Next(2) == 0
            ? StockTablesTests.Read(Damage(StockTablesTests.Catches, random), StockTablesTests.Surveys).Faults
            : StockTablesTests.Read(StockTablesTests.Catches, Damage(StockTablesTests.Surveys, random)).Faults,
    };

    public static TheoryData<string> Names => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void DamageGivesAResultOrFaults(string reader)
    {
        var refused = 0;
        foreach (var seed in Enumerable.Range(0, Cases))
        {
            var error = Record.Exception(() => refused += Math.Sign(Readers[reader](new Random(seed)).Count));
            Assert.True(error is null, $"Seed {seed}: {error}");
        }

        // Damage that is always, or never, fatal would not reach far into a reader.
        Assert.InRange(refused, Cases / 10, Cases - 1);
    }

    /// <summary>A study that is taken must also give its keys and its facts.</summary>
    private static IReadOnlyList<Fault> Faults(SmallStudy study)
    {
        var reading = study.Reading();
        Assert.True(
            reading.Study is { } read ? SmallStudy.KeysOf(read).Length > 0 && read.Facts.Value.Count > 0 : reading.Faults.Count > 0);
        return reading.Faults;
    }

    /// <summary>Replaces a few spans or whole words with awkward pieces, or with other parts of the text.</summary>
    private static string Damage(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (at, from) = (random.Next(text.Length + 1), random.Next(text.Length + 1));
            var length = random.Next(2) == 0
                ? text.Skip(at).TakeWhile(char.IsLetterOrDigit).Count()
                : Math.Min(random.Next(6), text.Length - at);
            var piece = random.Next(5) == 0 ? string.Concat(text.Skip(from).Take(random.Next(40))) : Pieces[random.Next(Pieces.Length)];
            text = text.Remove(at, length).Insert(at, piece);
        }

        return text;
    }

    private static byte[] Flip(byte[] bytes, Random random)
    {
        var copy = bytes[..(random.Next(10) == 0 ? random.Next(1, bytes.Length) : bytes.Length)];
        copy[random.Next(copy.Length)] = (byte)random.Next(256);
        return copy;
    }
}
