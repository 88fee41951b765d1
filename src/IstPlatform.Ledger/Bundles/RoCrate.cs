using System.Text.Json;
using System.Text.Json.Nodes;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Bundles;

/// <summary>Describes a bundle as an RO-Crate 1.1, for catalogues and archives. Nothing is verified or imported from this.</summary>
internal static class RoCrate
{
    private const string Specification = "https://w3id.org/ro/crate/1.1";
    private const string Json = "application/json";

    /// <param name="carried">The engines in the bundle.</param>
    public static async Task<byte[]> DescribeAsync(IReviewSource source, Review review, Digest[] carried, CancellationToken cancellation)
    {
        var latest = review.Latest!;
        var manifest = Manifest.Parse(await source.ArtifactAsync(review.ManifestOf(latest.Number), cancellation));
        List<JsonObject> study =
            [.. latest.Recorded.Files.Select(file => Entity(Escaped(BundleFormat.Study + file.Path), "File", file.Path))];
        List<JsonObject> results = review.LatestSealOf(latest.Number) is not { } seal ? [] :
        [
            .. ResultPlace.AllIn(seal, manifest).DistinctBy(place => place.Output.Artifact)
                .Select(place => File(BundleFormat.PathOf(place.Output.Artifact!.Value), $"The output of {place.Subject}", Json)),
        ];
        List<JsonObject> parts =
        [
            File(BundleFormat.Index, "The bundle's format, its review and the hash of its events", Json),
            File(BundleFormat.Events, "Every event of the review, one a line", "application/jsonl"),
            Entity(BundleFormat.Study, "Dataset", $"The study's files at revision {latest.Number}", ("hasPart", Links(study))),
            Entity(BundleFormat.Artifacts, "Dataset", "Every revision's files and outputs, by SHA-256", ("hasPart", Links(results))),
            .. carried.Select(hash => File(BundleFormat.ListingOf(hash), $"The list of the assemblies of engine {hash}", Json)),
        ];
        List<JsonObject> authors =
            [.. review.Revisions.Select(each => each.Stamp.By.Actor).Distinct().Select(name => Entity(AuthorId(name), "Person", name))];
        var crate = new JsonObject
        {
            // A reader drops a term that the context lacks, and that of version 1.1 is older than this one of schema.org.
            ["@context"] = new JsonArray($"{Specification}/context", new JsonObject { ["creditText"] = "http://schema.org/creditText" }),
            ["@graph"] = new JsonArray(
            [
                Entity(BundleFormat.Crate, "CreativeWork", "RO-Crate metadata", ("conformsTo", Link(Specification)), ("about", Link("./"))),
                Root(review, manifest, parts, authors),
                Entity("#terms", "CreativeWork", "Terms of use", ("description", "The bundle states no licence. Ask the review's owner.")),
                .. parts, .. study, .. results, .. authors, .. Making(review, manifest, carried, study, results),
            ]),
        };
        return JsonSerializer.SerializeToUtf8Bytes(crate, Indented);
    }

    private static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true, NewLine = "\n" };

    private static JsonObject Root(Review review, Manifest manifest, List<JsonObject> parts, List<JsonObject> authors)
    {
        var (latest, seal) = (review.Latest!, review.Seals.LastOrDefault());
        var notes = manifest.Notes.Select(note => $" {note.Kind}: {note.Text}");
        return Entity("./", "Dataset", manifest.Title,
            ("description", $"The whole history of the review '{review.Name}', to revision {latest.Number}. "
                + (seal is null ? "It has no seal." : $"Its latest seal is {seal.Code}.") + string.Concat(notes)),
            ("identifier", review.Id),
            ("version", latest.Number),
            ("dateCreated", review.Opened!.Time),
            ("datePublished", seal?.Stamp.Time > latest.Stamp.Time ? seal.Stamp.Time : latest.Stamp.Time),
            ("license", Link("#terms")),
            ("creditText", string.Join(' ', manifest.Notes.Where(note => note.Kind == NoteKind.Credit).Select(note => note.Text))),
            ("author", Links(authors)),
            ("hasPart", Links(parts)),
            ("mentions", Link("#run")));
    }

    private static JsonObject[] Making(
        Review review, Manifest manifest, Digest[] carried, List<JsonObject> study, List<JsonObject> results)
    {
        List<JsonObject> software =
        [
            Entity("#ist", "SoftwareApplication", "IstPlatform", ("version", manifest.Release)),
            .. manifest.Outputs().Values.Select(output => output.Engine).OfType<Digest>().Distinct().Select(hash => Entity(
                $"#engine-{hash}", "SoftwareApplication", $"An engine of the {manifest.Model} model", ("identifier", hash.ToString()),
                ("hasPart", carried.Contains(hash) ? new JsonArray(Link(BundleFormat.ListingOf(hash))) : []))),
        ];
        return
        [
            .. software,
            Entity("#run", "CreateAction", $"The trials of revision {review.Latest!.Number}",
                ("description", review.Latest.Stamp.By.Reason), ("agent", Link(AuthorId(review.Latest.Stamp.By.Actor))),
                ("startTime", review.Latest.Stamp.Time), ("instrument", Links(software)), ("object", Links(study)),
                ("result", Links(results))),
        ];
    }

    private static JsonObject File(string path, string name, string format) => Entity(path, "File", name, ("encodingFormat", format));

    private static JsonObject Entity(string id, string type, string name, params (string Name, JsonNode Value)[] properties)
    {
        var entity = new JsonObject { ["@id"] = id, ["@type"] = type, ["name"] = name };
        Array.ForEach(properties, property => entity[property.Name] = property.Value);
        return entity;
    }

    private static JsonObject Link(string id) => new() { ["@id"] = id };

    private static JsonArray Links(List<JsonObject> entities) => [.. entities.Select(entity => Link((string)entity["@id"]!))];

    private static string AuthorId(string name) => $"#author-{Uri.EscapeDataString(name)}";

    private static string Escaped(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
}
