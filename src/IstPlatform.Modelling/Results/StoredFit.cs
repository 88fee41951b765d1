using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Sampling;

namespace IstPlatform.Modelling.Results;

/// <summary>The stored form of a replicate's fit: a line of canonical JSON with its names, and then its numbers.</summary>
/// <remarks>docs/ledger-format.md gives the layout.</remarks>
internal static class StoredFit
{
    private const int NumbersOfAResidual = 4;

    public static byte[] ToBytes(Fit fit) => ToBytes(fit, out _);

    public static byte[] ToBytes(Fit fit, out NumberPlaces places)
    {
        var header = new Header(
            fit.Failure, fit.Iterations, fit.OnBound, fit.Sample,
            NamesOf(fit.Parameters), NamesOf(fit.Derived), NamesOf(fit.ObjectiveParts),
            Groups(fit.Residuals, (one, next) => one.Part == next.Part, same => new ResidualGroup(
                same[0].Part, Array.ConvertAll(same, each => each.Scope), Array.ConvertAll(same, each => each.Year))),
            Groups(fit.Trajectories,
                (one, next) => one.Name == next.Name && one.FirstYear == next.FirstYear && one.Values.Length == next.Values.Length,
                same => new TrajectoryGroup(
                    same[0].Name, same[0].FirstYear, same[0].Values.Length, Array.ConvertAll(same, each => each.Scope))));
        NamedValue[] named = [.. fit.Parameters, .. fit.Derived, .. fit.ObjectiveParts];
        var numbers = new NumberWriter(
            header, 2 + named.Length + (NumbersOfAResidual * fit.Residuals.Length), fit.Trajectories.Sum(each => each.Values.Length));
        numbers.Write(fit.Objective);
        numbers.Write(fit.ProjectedGradient);
        foreach (var each in named)
        {
            numbers.Write(each.Value);
        }

        foreach (var residual in fit.Residuals)
        {
            numbers.Write(residual.Actual);
            numbers.Write(residual.Target);
            numbers.Write(residual.Fitted);
            numbers.Write(residual.Standardised);
        }

        numbers.Write(fit.Trajectories);
        places = new NumberPlaces(numbers.Series, fit.Residuals.Length, NumbersOfAResidual * sizeof(double));
        return numbers.Bytes;
    }

    /// <summary>It also reads the fits of release 0.1.0, which are canonical JSON alone, and so have no line feed.</summary>
    public static Fit FromBytes(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.Contains((byte)'\n'))
        {
            return Canonical.FromBytes<Fit>(bytes);
        }

        var numbers = new NumberReader(bytes);
        var header = numbers.Header<Header>();
        return new Fit
        {
            Failure = header.Failure,
            Iterations = header.Iterations,
            OnBound = header.OnBound,
            Sample = header.Sample,
            Objective = numbers.Double(),
            ProjectedGradient = numbers.Double(),
            Parameters = Read(ref numbers, header.Parameters),
            Derived = Read(ref numbers, header.Derived),
            ObjectiveParts = Read(ref numbers, header.ObjectiveParts),
            Residuals = Read(ref numbers, header.Residuals),
            Trajectories = Read(ref numbers, header.Trajectories),
        };
    }

    private static string[] NamesOf(NamedValue[] values) => Array.ConvertAll(values, each => each.Name);

    /// <summary>One group for each stretch of neighbours that are alike.</summary>
    private static TGroup[] Groups<T, TGroup>(T[] items, Func<T, T, bool> alike, Func<T[], TGroup> group)
    {
        var groups = new List<TGroup>();
        for (int start = 0, end = 1; start < items.Length; end++)
        {
            if (end == items.Length || !alike(items[start], items[end]))
            {
                groups.Add(group(items[start..end]));
                start = end;
            }
        }

        return [.. groups];
    }

    private static NamedValue[] Read(ref NumberReader numbers, string[] names)
    {
        var values = new NamedValue[names.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = new NamedValue(names[i], numbers.Double());
        }

        return values;
    }

    private static Residual[] Read(ref NumberReader numbers, ResidualGroup[] groups)
    {
        var residuals = new List<Residual>();
        foreach (var (part, scopes, years) in groups)
        {
            for (var i = 0; i < scopes.Length; i++)
            {
                residuals.Add(new(part, scopes[i], years[i], numbers.Double(), numbers.Double(), numbers.Double(), numbers.Double()));
            }
        }

        return [.. residuals];
    }

    private static Trajectory[] Read(ref NumberReader numbers, TrajectoryGroup[] groups)
    {
        var trajectories = new List<Trajectory>();
        foreach (var (name, firstYear, years, scopes) in groups)
        {
            foreach (var scope in scopes)
            {
                trajectories.Add(new(name, scope, firstYear, numbers.Floats(years).ToArray()));
            }
        }

        return [.. trajectories];
    }

    private sealed record Header(
        string? Failure, int Iterations, string[] OnBound, SampleQuality? Sample, string[] Parameters, string[] Derived,
        string[] ObjectiveParts, ResidualGroup[] Residuals, TrajectoryGroup[] Trajectories);

    private sealed record ResidualGroup(string Part, string[] Scopes, int?[] Years);

    private sealed record TrajectoryGroup(string Name, int FirstYear, int Years, string[] Scopes);
}
