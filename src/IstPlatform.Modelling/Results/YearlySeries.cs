namespace IstPlatform.Modelling.Results;

/// <summary>A yearly series of one replicate with all its bits. It is never stored, and is worked out again when it is asked for.</summary>
/// <param name="Years">In rising order. A series such as survey estimates lacks some.</param>
public sealed record YearlySeries(string Name, string Scope, int[] Years, double[] Values)
{
    /// <summary>A series with a value for every year from the first.</summary>
    public static YearlySeries From(string name, string scope, int firstYear, double[] values) =>
        new(name, scope, [.. Enumerable.Range(firstYear, values.Length)], values);

    public static YearlySeries From(Trajectory plotted) =>
        From(plotted.Name, plotted.Scope, plotted.FirstYear, Array.ConvertAll(plotted.Values, value => (double)value));

    /// <summary>This series, after the earlier years of the fit's trajectory of the same name and scope, if there is one.</summary>
    internal YearlySeries WithPast(Fit? fit)
    {
        if (Years.Length == 0 || fit?.Trajectories.FirstOrDefault(each => each.Name == Name && each.Scope == Scope) is not { } fitted)
        {
            return this;
        }

        var (past, count) = (From(fitted), Math.Clamp(Years[0] - fitted.FirstYear, 0, fitted.Values.Length));
        return this with { Years = [.. past.Years[..count], .. Years], Values = [.. past.Values[..count], .. Values] };
    }
}

/// <summary>A projected replicate, with all its yearly series.</summary>
public sealed record Traced(Projected Projected, YearlySeries[] Series)
{
    /// <summary>With no more series than its stored trajectories.</summary>
    public static Traced Of(Projected projected) => new(projected, Array.ConvertAll(projected.Trajectories, YearlySeries.From));
}
