using System.Text;
using IstPlatform.Reports.Files;

namespace IstPlatform.Reports.Tests;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("Br01", "Br01")]
    [InlineData("", "")]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("a;b", "\"a;b\"")]
    [InlineData("say \"no\"\nagain", "\"say \"\"no\"\"\nagain\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("\t@x,y", "\"' @x,y\"")]
    [InlineData("-1", "'-1")]
    [InlineData(-1, "-1")]
    [InlineData(-5_000_000_000, "-5000000000")]
    [InlineData(-0.0, "-0")]
    [InlineData(0.1 + 0.2, "0.30000000000000004")]
    [InlineData(-1e-300, "-1E-300")]
    [InlineData(0.1f, "0.1")]
    [InlineData(double.NegativeInfinity, "-Infinity")]
    [InlineData(double.NaN, "NA")]
    [InlineData(float.NaN, "NA")]
    [InlineData(null, "NA")]
    [InlineData(true, "TRUE")]
    public void A_report_spells_a_cell_as_released(object? cell, string expected)
    {
        var table = new LongTable(["a", "b"], [[cell, cell]]);

        byte[] bytes = [.. CsvFile.Header(table), .. CsvFile.Rows(table, new() { Review = "+r", Revision = 2 })];

        Assert.Equal($"a,b,review,revision,seal,synthetic\n{expected},{expected},'+r,2,NA,FALSE\n", Encoding.UTF8.GetString(bytes));
    }

    [Fact]
    public void Empty_cells_keep_their_places_and_the_target_stays_open()
    {
        using var text = new StringWriter { NewLine = "\n" };
        using (var csv = new CsvWriter(text, new CsvDialect("true", "false", "", "NaN", each => each)))
        {
            csv.WriteRow(["x", 1.5, "y"]);
            csv.WriteRow([null, double.NaN, null]);
            csv.WriteRow([false]);
        }

        text.Write("end");
        Assert.Equal("x,1.5,y\n,NaN,\nfalse\nend", text.ToString());
    }
}
