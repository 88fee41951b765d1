using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Interchange.Iwc;

/// <summary>Reads CLC.DAT, the input of the IWC's standalone catch limit program. docs/iwc-files.md gives its layout.</summary>
public static class ClcData
{
    private const int MostYears = 200;
    private const int MostEstimates = 200;

    private static readonly Field Heading = Field.Integer(30, 33);

    public static Checked<StockData> Read(InputFile input)
    {
        var file = new ColumnFile(input);
        var name = string.Concat(file.Next("the stock's name").Take(30)).Trim();
        file.Skip(1);
        var first = (int)file.Next("the first year of data", Heading, Allowed.Whole(0, 9999));
        if (file.Faults.Added > 0)
        {
            file.Stop("this is not laid out as CLC.DAT; JSON starts with { or [, and tables are given with --catches and --surveys");
        }

        var limitYear = (int)file.Next("the year of the first limit", Heading, Allowed.Whole(first + 1, first + MostYears));
        var appliesPhaseOut = file.Next("the phase-out switch", Heading, Allowed.Whole(0, 1)) == 1;
        if (file.Faults.Added > 0)
        {
            return file.Faults.Give<StockData>(null);
        }

        var catches = ReadCatches(file, input.Name, first, limitYear);
        var surveyYear = Allowed.Whole(0, limitYear - 1) with { Wording = $"a year before that of the limit, {limitYear}" };
        var (positives, covariance) = ReadEstimates(file, surveyYear);
        var data = new ClaCase(first, catches, [.. positives, .. ReadZeroEstimates(file, surveyYear)], limitYear, covariance);
        if (file.RowsAhead() is [var line, ..] unread)
        {
            file.Faults.Warn(WarningKinds.RowsLeftOut, input.Name, line,
                $"lines that look like estimates are not read, as the counts above do not include them ({unread.Count} from here on)");
        }

        foreach (var (setting, cause) in file.Faults.Added == 0 ? data.Faults() : [])
        {
            file.Faults.Add(input.Name, 0, $"{setting} {cause}");
        }

        return file.Faults.Give(new StockData(name, data, appliesPhaseOut));
    }

    private static double[] ReadCatches(ColumnFile file, string name, int first, int limitYear)
    {
        var (catches, lines) = (new double[limitYear - first], new Dictionary<int, int>());
        file.Skip(2);
        var fields = ReadFormat(file, "catches", 2)?.FirstLine;
        while (fields is not null && file.Next("the negative year that ends the catches") is var line && !file.HasStopped)
        {
            if (ColumnFile.Parse(fields[0].In(line), 0) is not { } written)
            {
                file.Stop($"expected a year in columns {fields[0].First}-{fields[0].Last}; a negative year ends the catches");
            }
            else if (written < 0)
            {
                break;
            }
            else
            {
                var year = (int)Read(file, "the year", fields, 0, Allowed.Whole(first, limitYear - 1));
                catches[year - first] = Read(file, "the catch", fields, 1, Allowed.NotNegative);
                var isNew = year != written || lines.TryAdd(year, file.Line);
                file.Check(isNew, $"duplicate row for {year}; it is also on line {lines.GetValueOrDefault(year)}");
            }
        }

        if (lines.Count > 0 && lines.Keys.Max() is var last && last < limitYear - 1)
        {
            file.Faults.Warn(WarningKinds.MissingCatches, name, lines[last], $"the catches end in {last}, but the limit is for "
                + $"{limitYear}, so the years between count as no catch; add the catches, or a row of 0 for the last year");
        }

        return catches;
    }

    /// <summary>
    /// A row ends with H[i,i], or with H[i,1..i]; the second row shows which. H is the inverse of the covariance of ln N.
    /// </summary>
    private static (List<SurveyEstimate> Estimates, double[][]? Covariance) ReadEstimates(ColumnFile file, Allowed surveyYear)
    {
        file.Skip(2);
        var count = ReadCount(file, "the number of positive estimates", Heading);
        var format = ReadFormat(file, "estimates", count > 0 ? 3 : 0);
        var (fields, firstLine) = (format?.FirstLine ?? [], file.Line + 1);
        var isTriangle = count > 1 && fields.Count > 3 && file.HasNumber(2, fields[3]);
        var (estimates, information) = (new List<SurveyEstimate>(), new List<double[]>());
        for (var i = 0; i < count && !file.HasStopped; i++)
        {
            file.Next($"estimate {i + 1} of {count}");
            var (year, estimate) = (Read(file, "the year", fields, 0, surveyYear), Read(file, "the estimate", fields, 1, Allowed.Positive));
            information.Add(ReadInformation(file, format!, isTriangle ? i + 1 : 1));
            estimates.Add(new SurveyEstimate((int)year, estimate, 1 / Math.Sqrt(information[i][^1])));
        }

        if (file.Faults.Added > 0 || information.All(row => row[..^1].All(entry => entry == 0)))
        {
            return (estimates, null);
        }

        var covariance = Inverse(information);
        file.Check(covariance is not null, "the information matrix that starts here is not positive definite", firstLine);
        return (estimates, covariance);
    }

    private static double[] ReadInformation(ColumnFile file, RowFormat format, int count)
    {
        var (row, fields, at) = (new double[count], format.FirstLine, 2);
        for (var j = 0; j < count && !file.HasStopped; j++, at++)
        {
            if (at == fields.Count)
            {
                (fields, at) = (format.LaterLines, 0);
                file.Next("the rest of a row of the information matrix");
                if (fields is [] or [{ ImpliedDecimals: null }, ..])
                {
                    file.Stop("the format has too few real fields for this row of the information matrix");
                    break;
                }
            }

            var isDiagonal = j == count - 1;
            row[j] = isDiagonal || fields[at].In(file.Current).Length > 0
                ? Read(file, "the information", fields, at, isDiagonal ? Allowed.Positive : Allowed.Any)
                : 0;
        }

        return row;
    }

    private static List<SurveyEstimate> ReadZeroEstimates(ColumnFile file, Allowed surveyYear)
    {
        file.Skip(1);
        var count = ReadCount(file, "the number of zero estimates", Field.Integer(30, 32));
        var fields = count == 0 ? [] : ReadFormat(file, "zero estimates", 2)?.FirstLine ?? [];
        var estimates = new List<SurveyEstimate>();
        for (var i = 0; i < count && !file.HasStopped; i++)
        {
            file.Next($"zero estimate {i + 1} of {count}");
            var year = (int)Read(file, "the year", fields, 0, surveyYear);
            estimates.Add(new SurveyEstimate(year, 0, 0, Read(file, "the Poisson multiplier", fields, 1, Allowed.Positive)));
        }

        return estimates;
    }

    private static int ReadCount(ColumnFile file, string what, Field field)
    {
        var before = file.Faults.Added;
        var count = (int)file.Next(what, field, Allowed.Whole(0, MostEstimates));
        if (file.Faults.Added > before)
        {
            file.Stop("the lines from here on are not read; check the lines and the count above");
        }

        return count;
    }

    private static RowFormat? ReadFormat(ColumnFile file, string what, int fields)
    {
        var format = RowFormat.Parse(file.Next($"the format of the {what}"));
        if ((format?.FirstLine.Count ?? 0) < fields)
        {
            file.Stop($"expected the format of the {what}, with {fields} fields such as I4 and F10.0 in brackets");
        }

        return file.HasStopped ? null : format;
    }

    private static double Read(ColumnFile file, string what, List<Field> fields, int at, Allowed allowed) => file.Read(
        what, fields[at], allowed, isFirst: at == 0 || fields[at - 1].Last + 1 < fields[at].First,
        isLast: at == fields.Count - 1 || fields[at].Last + 1 < fields[at + 1].First);

    /// <summary>
    /// Inverts a symmetric matrix, given by its lower triangle, by Gauss-Jordan elimination. Null unless it is positive definite.
    /// </summary>
    private static double[][]? Inverse(List<double[]> lower)
    {
        double[][] matrix = [.. lower.Select((_, i) => lower.Select((_, j) => lower[Math.Max(i, j)][Math.Min(i, j)]).ToArray())];
        foreach (var (k, pivotRow) in matrix.Index())
        {
            var pivot = pivotRow[k];
            if (!(pivot > 1e-9 * lower[k][k]))
            {
                return null;
            }

            pivotRow[k] = 1;
            for (var j = 0; j < pivotRow.Length; j++)
            {
                pivotRow[j] /= pivot;
            }

            foreach (var row in matrix.Where(row => row != pivotRow))
            {
                (var factor, row[k]) = (row[k], 0);
                for (var j = 0; j < row.Length; j++)
                {
                    row[j] -= factor * pivotRow[j];
                }
            }
        }

        return matrix;
    }
}
