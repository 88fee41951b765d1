using System.Globalization;
using System.Text;
using CsCheck;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Studies.Tables;

namespace IstPlatform.Studies.Tests;

public sealed class CellTests
{
    [Theory]
    [InlineData("1982-05-31")]
    [InlineData("1982/5/31")]
    [InlineData("19820531")]
    [InlineData("31.05.1982")]
    [InlineData("31/05/1982")]
    [InlineData("5/31/1982")]
    [InlineData("31 May 1982")]
    [InlineData("31-May-1982")]
    [InlineData("May 31, 1982")]
    [InlineData("1982年5月31日")]
    [InlineData("1982-05-31T00:00:00Z")]
    [InlineData("5/31/1982 12:00 AM")]
    public void ADateIsReadInItsUsualSpellings(string date)
    {
        var (rows, faults) = Column("date", date);

        Assert.Equal((1982, "1982-05-31"), (rows[0].YearOfDate("date"), rows[0].Plain("date")));
        Assert.Empty(faults.InOrder());
    }

    [Theory]
    [InlineData("31/05/1982", "1982-04-03")]
    [InlineData("05/31/1982", "1982-03-04")]
    public void AnotherDateInTheColumnSettlesDayAndMonth(string other, string date) =>
        Assert.Equal(date, Column("date", "03/04/1982", other).Rows[0].Plain("date"));

    [Theory]
    [InlineData("03/04/1982", "date is ambiguous: the day and month of '03/04/1982' could be swapped; write 1982-04-03 or 1982-03-04")]
    [InlineData("31/05/82", "date must be a year, or a date such as 1978-05-31, not '31/05/82'")]
    [InlineData("30102", "date must be a year, or a date such as 1978-05-31, not '30102'")]
    public void ADoubtfulDateIsRefused(string date, string cause)
    {
        var (rows, faults) = Column("date", date, "05/05/1982");

        Assert.Null(rows[0].YearOfDate("date"));
        Assert.Equal([new Fault("t.csv", 2, cause)], faults.InOrder());
    }

    [Fact]
    public void AColumnInOneCountrysNotationIsReadRightOrRefused()
    {
        (string Decimal, string Group)[] notations = [(".", ","), (",", "."), (",", " "), (".", "'"), (".", ""), (",", "")];
        decimal[] scales = [1, 10, 1000];
        var number =
            Gen.Select(Gen.OneOf(Gen.Int[0, 9999], Gen.Int[0, 99_999_999]), Gen.Int[0, 2], (digits, scale) => digits / scales[scale]);
        var (read, refused) = (0, 0);
        foreach (var (notation, numbers) in Seeded.Draw(Gen.Select(Gen.Int[0, 5], number.Array[1, 4]), 2000))
        {
            var format = new NumberFormatInfo
            {
                NumberDecimalSeparator = notations[notation].Decimal,
                NumberGroupSeparator = notations[notation].Group,
            };
            var (rows, faults) = Column("n", [.. numbers.Select(each => each.ToString("#,0.###", format))]);
            foreach (var (row, expected) in rows.Zip(numbers))
            {
                if (row.Number("n", Allowed.Any) is { } value)
                {
                    Assert.Equal(expected, (decimal)value);
                    read++;
                }
            }

            Assert.All(faults.InOrder(), fault => Assert.StartsWith("n is ambiguous", fault.Cause, StringComparison.Ordinal));
            refused += faults.Added;
        }

        Assert.InRange(refused, 1, read / 5);
    }

    private static (IReadOnlyList<Row> Rows, FaultList Faults) Column(string name, params string[] cells)
    {
        var faults = new FaultList();
        var sheet = DelimitedText.Read(
            "t.csv", Encoding.UTF8.GetBytes($"id;{name}\n" + string.Concat(cells.Select(cell => $"1;{cell}\n"))), faults);
        return (TableBody.Find(sheet!, [name], ColumnMapping.None, faults)!.Rows, faults);
    }
}
