namespace IstPlatform.Modelling.Results;

/// <summary>The stored form of some replicates of a run.</summary>
/// <remarks>
/// One line of canonical JSON lists the replicates and their layouts. The numbers follow, little-endian, replicate by replicate:
/// each measure's value and weight as doubles, with -0 as 0 and one NaN, then each trajectory as floats.
/// </remarks>
internal static class ProjectionBatch
{
    public static byte[] ToBytes(IReadOnlyList<(int Replicate, Projected Projected)> batch) => ToBytes(batch, out _);

    public static byte[] ToBytes(IReadOnlyList<(int Replicate, Projected Projected)> batch, out NumberPlaces places)
    {
        var layouts = new List<Layout>();
        var entries = new Entry[batch.Count];
        var (doubles, floats) = (0, 0);
        for (var i = 0; i < batch.Count; i++)
        {
            var (replicate, projected) = batch[i];
            var layout = layouts.FindIndex(known => known.Describes(projected));
            if (layout < 0)
            {
                layout = layouts.Count;
                layouts.Add(Layout.Of(projected));
            }

            entries[i] = new Entry(
                replicate, layout, projected.Failure, projected.Notices.Length == 0 ? null : projected.Notices, projected.Limits);
            doubles += 2 * projected.Measures.Length;
            floats += projected.Trajectories.Sum(each => each.Values.Length);
        }

        var numbers = new NumberWriter(new Header([.. layouts], entries), doubles, floats);
        foreach (var (_, projected) in batch)
        {
            foreach (var measure in projected.Measures)
            {
                numbers.Write(measure.Value);
                numbers.Write(measure.Weight);
            }

            numbers.Write(projected.Trajectories);
        }

        // A replicate's measures are a row. Those that did not fail nearly always have the same measures.
        var columns = doubles == 0 ? 1 : 2 * layouts.Max(layout => layout.Measures.Length);
        places = new NumberPlaces(numbers.Series, doubles / columns, sizeof(double) * columns);
        return numbers.Bytes;
    }

    /// <param name="trajectories">False leaves the trajectories out, which summaries do not read.</param>
    public static List<(int Replicate, Projected Projected)> FromBytes(ReadOnlySpan<byte> bytes, bool trajectories = true)
    {
        var numbers = new NumberReader(bytes);
        var header = numbers.Header<Header>();
        var batch = new List<(int, Projected)>(header.Replicates.Length);
        foreach (var entry in header.Replicates)
        {
            var layout = header.Layouts[entry.Layout];
            var measures = new Measure[layout.Measures.Length];
            for (var i = 0; i < measures.Length; i++)
            {
                measures[i] = new Measure(layout.Measures[i].Statistic, layout.Measures[i].Scope, numbers.Double(), numbers.Double());
            }

            var series = new List<Trajectory>();
            foreach (var shape in layout.Trajectories)
            {
                var values = numbers.Floats(shape.Years);
                if (trajectories)
                {
                    series.Add(new Trajectory(shape.Name, shape.Scope, shape.FirstYear, values.ToArray()));
                }
            }

            batch.Add((entry.Replicate, new Projected
            {
                Failure = entry.Failure,
                Measures = measures,
                Trajectories = [.. series],
                Notices = entry.Notices ?? [],
                Limits = entry.Limits,
            }));
        }

        return batch;
    }

    private sealed record Header(Layout[] Layouts, Entry[] Replicates);

    private sealed record Entry(int Replicate, int Layout, string? Failure, Notice[]? Notices, Advice.CatchLimits? Limits);

    private readonly record struct MeasureShape(string Statistic, string Scope);

    private readonly record struct TrajectoryShape(string Name, string Scope, int FirstYear, int Years);

    private sealed record Layout(MeasureShape[] Measures, TrajectoryShape[] Trajectories)
    {
        public static Layout Of(Projected projected) =>
            new([.. projected.Measures.Select(Shape)], [.. projected.Trajectories.Select(Shape)]);

        public bool Describes(Projected projected)
        {
            var same = projected.Measures.Length == Measures.Length;
            for (var i = 0; same && i < Measures.Length; i++)
            {
                same = projected.Measures[i].Statistic == Measures[i].Statistic && projected.Measures[i].Scope == Measures[i].Scope;
            }

            return same && projected.Trajectories.Select(Shape).SequenceEqual(Trajectories);
        }

        private static MeasureShape Shape(Measure measure) => new(measure.Statistic, measure.Scope);

        private static TrajectoryShape Shape(Trajectory series) => new(series.Name, series.Scope, series.FirstYear, series.Values.Length);
    }
}
