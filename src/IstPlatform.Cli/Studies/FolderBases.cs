namespace IstPlatform.Cli.Studies;

/// <summary>The revision of one review that a folder was last in step with.</summary>
internal sealed record FolderBase(string ReviewId, string Revision, string Etag);

/// <summary>
/// The hidden file in a study's folder that holds its bases, a line for each review. A review's id is unique among all databases,
/// so one folder can be used with several; and a copy of the folder carries its bases with it.
/// </summary>
internal static class FolderBases
{
    private const string FileName = ".ist-base";
    private const string Header = "# The revisions that this folder was last in step with: review id, revision, etag. Written by ist.";
    private const int MostKept = 100;
    private const int MostBytes = 1 << 20;

    /// <summary>Newest first. A file that is missing or unreadable, and a line that makes no sense, give no base.</summary>
    public static List<FolderBase> Read(string folder)
    {
        try
        {
            var file = new FileInfo(Path.Join(folder, FileName));
            return file is { Exists: true, LinkTarget: null, Length: > 0 and < MostBytes }
                ? [.. File.ReadAllLines(file.FullName).Select(Parse).OfType<FolderBase>()]
                : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>Does nothing in a folder that cannot be written: nobody can be editing it.</summary>
    public static void Remember(string folder, string reviewId, int revision, string etag)
    {
        var known = Read(folder);
        var latest = new FolderBase(reviewId, $"{revision}", etag);
        if (known.Contains(latest))
        {
            return;
        }

        var kept = known.Where(each => each.ReviewId != reviewId).Prepend(latest).Take(MostKept);
        var draft = Path.Join(folder, $"{FileName}.{Guid.NewGuid():N}");
        try
        {
            File.WriteAllLines(draft, kept.Select(each => $"{each.ReviewId} {each.Revision} {each.Etag}").Prepend(Header));
            File.Move(draft, Path.Join(folder, FileName), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static FolderBase? Parse(string line) =>
        line.Split(' ', 3) is [not "#" and var review, var revision, var etag] ? new FolderBase(review, revision, etag) : null;
}
