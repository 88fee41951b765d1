using System.Text.Json;
using IstPlatform.Interchange;
using IstPlatform.Interchange.Iwc;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Procedures.Rmp;

namespace IstPlatform.Studies.Tests.Iwc;

public sealed class ClcFileTests
{
    [Fact]
    public void CatchesThatEndEarlyAndEstimatesBeyondTheCountEarnWarnings() => Assert.Equal(
        [(WarningKinds.MissingCatches, 11), (WarningKinds.RowsLeftOut, 23)],
        ClcData.Read(IwcSamples.File("CLC.DAT", IwcSamples.Data + "2008     500.0\n")).Warnings.Select(each => (each.Kind, each.Line)));

    [Fact]
    public void TheExampleGivesTheLimitOfItsReferenceCase()
    {
        var cases = Repository.ReferenceData("cla/cases.json");
        Assert.SkipWhen(cases is null, "The reference data cla/ is absent.");
        var expected = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(cases)).EnumerateArray()
            .Single(each => each.GetProperty("name").GetString() == "zero-estimate-a").GetProperty("limit_quadrature").GetDouble();
        var rules = ClcParameters.Read(Example("CLC-N.PAR")).Value!;

        Assert.Equal(BlockRules.Standard, rules);
        Assert.Equal(
            expected, CatchLimitAlgorithm.Limit(ClcData.Read(Example("CLC.DAT")).Value!.Case, rules.Cla, ClaPrecision.Exact).Limit, 1e-4);

        static InputFile Example(string name) => new(name, File.ReadAllBytes(Repository.ReferenceData($"cla/iwc-inputs/{name}")!));
    }

    [Theory]
    [InlineData("\n", "\n")]
    [InlineData("\n", "\r\n")]
    [InlineData("2000      20.0", "2000    2 0.0   a remark")]
    [InlineData("(I4,F10.0)\n2000      20.0\n2001        17", "(i4, 2x, f8.1)\n2000       200\n2001       170")]
    [InlineData("    16.0", "            16.0")]
    [InlineData("600.0\n", "600.0\nAnything may follow.\u001A")]
    public void AFileIsReadByColumn(string old, string with)
    {
        var stock = Read(old, with).Value!;

        Assert.Equal(
            ("A synthetic stock", 2000, 2012, true), (stock.Name, stock.Case.FirstCatchYear, stock.Case.LimitYear, stock.AppliesPhaseOut));
        Assert.Equal([20, 17, 0, 0, 0, 15, 0, 0, 0, 0, 0, 0], stock.Case.Catches);
        Assert.Equal([new(2001, 2000, 0.5), new(2003, 3000, 0.25), new SurveyEstimate(2005, 0, 0, 600)], stock.Case.Surveys);
    }

    /// <summary>The inverse of [[4, -2], [-2, 5]] is [[5, 2], [2, 4]] / 16.</summary>
    [Fact]
    public void ATriangleOfInformationBecomesACovariance() => Assert.Equal(
        [[5 / 16.0, 2 / 16.0], [2 / 16.0, 4 / 16.0]], Read("    16.0", "    -2.0     5.0").Value!.Case.LogCovariance!);

    [Fact]
    public void ALongRowOfInformationGoesOnOverLines()
    {
        var data = IwcSamples.Data.Replace("Number                          2", "Number                          3")
            .Replace("3F8.0", "(2F8.0)")
            .Replace("    16.0\n", "     0.0    16.0\n2004    2500.0     0.0     0.0\n    64.0\n");

        Assert.Equal([0.5, 0.25, 0.125, 0], ClcData.Read(IwcSamples.File("CLC.DAT", data)).Value!.Case.Surveys.Select(survey => survey.Cv));
    }

    [Theory]
    [InlineData("2001        17", "2001       -17", "10: the catch (columns 5-14) must be a number that is not negative, not '-17'")]
    [InlineData("2001        17", "2001         17", "10: the catch (columns 5-14) overruns its columns")]
    [InlineData("2001        17", "2001", "10: the catch (columns 5-14) is blank; it must be a number that is not negative")]
    [InlineData("2001        17", "2001\t17", "10: the catch (columns 5-14) cannot be found, as the line has a tab; use spaces")]
    [InlineData("2001        17", "2000        17", "10: duplicate row for 2000; it is also on line 9")]
    [InlineData("2001        17", "2012        17", "10: the year (columns 1-4) must be a whole number from 2000 to 2011, not '2012'")]
    [InlineData("  -1\n", "", "12: expected a year in columns 1-4; a negative year ends the catches")]
    [InlineData("2003    3000", "2012    3000", "18: the year (columns 1-4) must be a year before that of the limit, 2012, not '2012'")]
    [InlineData("    16.0", "     9.0     5.0", "17: the information matrix that starts here is not positive definite")]
    [InlineData("2005     600.0\n", "", "21: the file ends here, before zero estimate 1 of 1")]
    [InlineData("(I4,F10.0,3F8.0)", "(A4)", "16: expected the format of the estimates, with 3 fields such as I4 and F10.0 in brackets")]
    public void AFaultNamesItsLineAndColumns(string old, string with, string fault) =>
        Assert.Equal($"CLC.DAT:{fault}", Assert.Single(Read(old, with).Faults).ToString());

    [Theory]
    [InlineData("0.5222 0.0 0.04 0.0 1.0 0.1 1.5 4.0 10.0 0.25 6.0 0.5 3.5 0.0001 8", 3.5)]
    [InlineData("0.5222 0.04 5.0 0.2 0.025 0.1 1.5 10.0 4.0 10.0 0.25 6.0 0.5 3.5", 3.5)]
    [InlineData("0.5222 0.04 0.1 1.5 4.0 10.0 0.25 6.0 0.5", 3)]
    public void EachFormOfParameterFileIsRead(string values, double slope)
    {
        var cla = new ClaSettings
        {
            Percentile = 0.5222,
            ProductivityMax = 0.04,
            BiasMin = 0.1,
            BiasMax = 1.5,
            ProtectionLevel = 0.5,
            Slope = slope
        };
        var text = IwcSamples.Labelled(29, values) + "\nThis closing note is long enough to reach the columns.\n";

        Assert.Equal(new BlockRules(cla, 6, new PhaseOut(10, 0.25)), ClcParameters.Read(IwcSamples.File("CLC.PAR", text)).Value);
    }

    [Theory]
    [InlineData("0.25", "0,25", "CLC.PAR:10: phase-out step (columns 30-39) must be a number from 0 to 1, not '0,25'")]
    [InlineData("0.5222", "52.22", "CLC.PAR:1: percentile must lie between 0 and 1, such as 0.402")]
    public void AWrongParameterIsRefused(string old, string with, string fault) => Assert.Equal(
        fault, Assert.Single(ClcParameters.Read(IwcSamples.File("CLC.PAR", IwcSamples.Parameters.Replace(old, with))).Faults).ToString());

    /// <summary>The latest survey is the zero estimate of 2005, so 2014 is the first year in which it is over 8 years old.</summary>
    [Fact]
    public void LimitsPhaseOutWithinTheBlock()
    {
        var stock = Read("\n", "\n").Value!;

        Assert.Equal(
            [(2012, 50), (2013, 50), (2014, 40), (2015, 30), (2016, 20.0)],
            BlockRules.Standard.Over(stock, 50).Select(each => (each.Year, Math.Round(each.Limit, 9))));
        Assert.All(BlockRules.Standard.Over(stock with { AppliesPhaseOut = false }, 50), each => Assert.Equal(50, each.Limit));
    }

    private static Checked<StockData> Read(string old, string with)
    {
        Assert.Contains(old, IwcSamples.Data, StringComparison.Ordinal);
        return ClcData.Read(IwcSamples.File("CLC.DAT", IwcSamples.Data.Replace(old, with)));
    }
}
