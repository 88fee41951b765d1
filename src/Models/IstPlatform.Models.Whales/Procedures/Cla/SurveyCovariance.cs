using static System.FormattableString;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>Checks the covariance of log estimates, and turns correlated residuals into independent ones.</summary>
internal static class SurveyCovariance
{
    public static string? Fault(double[][] covariance, SurveyEstimate[] surveys)
    {
        var positives = surveys.Count(survey => survey.Estimate != 0);
        if ((covariance.Length != surveys.Length && covariance.Length != positives)
            || covariance.Any(row => row?.Length != covariance.Length))
        {
            return Invariant($"must have {positives} rows of {positives} values, one for each positive estimate");
        }

        var used = UsedRows(covariance, surveys);
        foreach (var (i, j) in used.SelectMany(i => used.Select(j => (i, j))))
        {
            if (!double.IsFinite(covariance[i][j]))
            {
                return Invariant($"must hold finite numbers, but [{i}][{j}] is not one");
            }

            if (Math.Abs(covariance[i][j] - covariance[j][i]) > 1e-9 * Math.Sqrt(Math.Abs(covariance[i][i] * covariance[j][j])))
            {
                return Invariant($"must be symmetric, but [{i}][{j}] differs from [{j}][{i}]");
            }
        }

        return Whitening(covariance, surveys) is null ? "must be positive definite" : null;
    }

    /// <summary>
    /// The rows of the lower triangular W with W'W = H, the inverse of the positive estimates' covariance, so that e'He = |We|².
    /// Null if that covariance is not positive definite.
    /// </summary>
    public static double[][]? Whitening(double[][] covariance, SurveyEstimate[] surveys)
    {
        var used = UsedRows(covariance, surveys);
        var rows = new double[used.Length][];
        for (var i = 0; i < used.Length; i++)
        {
            // Take from residual i the part that each earlier whitened residual explains, and scale what is left to unit variance.
            var row = rows[i] = new double[i + 1];
            row[i] = 1;
            var variance = covariance[used[i]][used[i]];
            for (var earlier = 0; earlier < i; earlier++)
            {
                var shared = 0.0;
                for (var j = 0; j <= earlier; j++)
                {
                    shared += rows[earlier][j] * covariance[used[i]][used[j]];
                }

                variance -= shared * shared;
                for (var j = 0; j <= earlier; j++)
                {
                    row[j] -= shared * rows[earlier][j];
                }
            }

            if (!(variance > 1e-12 * covariance[used[i]][used[i]]))
            {
                return null;
            }

            for (var j = 0; j <= i; j++)
            {
                row[j] /= Math.Sqrt(variance);
            }
        }

        return rows;
    }

    private static int[] UsedRows(double[][] covariance, SurveyEstimate[] surveys) =>
        [.. Enumerable.Range(0, covariance.Length).Where(i => covariance.Length != surveys.Length || surveys[i].Estimate != 0)];
}
