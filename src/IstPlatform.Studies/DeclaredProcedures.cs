using IstPlatform.Modelling;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Settings;
using IstPlatform.Studies.Files;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies;

/// <summary>What the parsed <c>study.yaml</c> says of a user's own procedures. It needs no model, and no sound study.</summary>
public static class DeclaredProcedures
{
    /// <summary>True only if all of it parses, and none of its settings names a program or a class, or asks for one.</summary>
    public static bool AreRuledOut(StudyFiles files)
    {
        var faults = new FaultList();
        return files.Contents.TryGetValue(StudyFiles.Manifest, out var bytes)
            && TextDecoder.Decode(StudyFiles.Manifest, bytes, faults) is { } text
            && new YamlReader(text, faults).Read() is { } manifest && faults.Added == 0 && !NamesCode(manifest);
    }

    /// <summary>Either a key or a value is enough, so that one slip of the pen does not hide a procedure.</summary>
    private static bool NamesCode(Node node) => node switch
    {
        MapNode map => map.Entries.Any(entry => entry.Key is "command" or "assembly" || NamesCode(entry.Value)
            || (entry is { Key: "procedure", Value: ScalarNode kind } && OutsideReader.Kinds.Contains(kind.Text))),
        ListNode list => list.Items.Any(NamesCode),
        _ => false,
    };
}
