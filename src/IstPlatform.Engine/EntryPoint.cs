using System.Reflection;
using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling;
using IstPlatform.Studies;

namespace IstPlatform.Engine;

/// <summary>How any later release calls this engine. Hosts find it by its name, so neither that nor its signature may change.</summary>
public static class EntryPoint
{
    /// <param name="models">The engine's assemblies that hold models.</param>
    public static Task ServeAsync(TextReader input, TextWriter output, Assembly[] models) =>
        new EngineChannel(input, output).ServeAsync((opening, record) => new StudyEngine(
            new StudyReader(ModelCatalog.Of(models)).Read(
                new StudyFiles(opening.Files.Select(file => KeyValuePair.Create(file.Path, file.Content))),
                new StudyOverrides(opening.Seed, opening.Replicates)),
            record, opening.Workers));
}
