using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads what one trial takes from another.</summary>
internal static class OtherTrial
{
    /// <summary>Reads the named trial again from its own settings, once for all that ask, and credits its data to each of them.</summary>
    /// <param name="own">The settings of the trial that asks.</param>
    /// <param name="role">What the other trial does for it: "fixes the commercial limits".</param>
    /// <param name="key">Whatever else the result depends on.</param>
    public static T Read<T>(string name, Setting own, string role, string? key, StudyContext context, Func<Setting, T> read)
    {
        var (result, sources) = context.Once($"{name}\n{role}\n{key}", () =>
        {
            var (node, before) = (context.TrialSettings[name], context.Sources.Count);
            var (reading, bounds, stated) = (context.Trial, context.DefaultBounds.Count, context.StatedBounds.Count);
            context.Trial = name;
            var found = read(own.With(node, "", node.Line));
            context.Trial = reading;
            context.DefaultBounds.RemoveRange(bounds, context.DefaultBounds.Count - bounds);
            context.StatedBounds.RemoveRange(stated, context.StatedBounds.Count - stated);
            var used = context.Sources[before..].ConvertAll(source => source with { Use = $"{source.Use} of {name}, which {role}" });
            context.Sources.RemoveRange(before, used.Count);
            return (found, used);
        });
        context.Sources.AddRange(sources);
        return result;
    }
}
