using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Seals;

namespace IstPlatform.Cli.Backups;

/// <summary>A zip file with pg_dump's archive of a ledger, perhaps the key that signs its seals, and an index with their hashes.</summary>
internal sealed class BackupFile(ZipArchive zip, BackupFile.Index index) : IDisposable
{
    private const int Format = 1;
    private const string IndexName = "backup.json";
    private const string DumpName = "ledger.dump";

    /// <summary>The major version that wrote the dump. No earlier one can be relied on to read it.</summary>
    public int Postgres => index.Postgres;

    public static async Task WriteAsync(Stream file, int postgres, byte[]? key, Func<Stream, Task> dump)
    {
        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        var hashes = new Dictionary<string, string>();
        await AddAsync(DumpName, dump);
        if (key is not null)
        {
            await AddAsync(SigningKey.FileName, entry => entry.WriteAsync(key).AsTask());
        }

        await using var listing = zip.CreateEntry(IndexName).Open();
        await JsonSerializer.SerializeAsync(listing, new Index(Format, Release.Version, postgres, hashes), JsonSerializerOptions.Web);

        async Task AddAsync(string name, Func<Stream, Task> write)
        {
            using var hash = SHA256.Create();
            var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
            entry.ExternalAttributes = (int)(UnixFileMode.UserRead | UnixFileMode.UserWrite) << 16;
            await using (var hashing = new CryptoStream(entry.Open(), hash, CryptoStreamMode.Write))
            {
                await write(hashing);
            }

            hashes[name] = Convert.ToHexStringLower(hash.Hash!);
        }
    }

    /// <exception cref="CommandException">The file is no backup, is damaged, or is a later release's.</exception>
    public static BackupFile Open(Stream file, string path)
    {
        try
        {
            var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            using var listing = zip.GetEntry(IndexName)?.Open()
                ?? throw CommandException.BadInput($"'{path}' is not from `ist backup`. A bundle from `ist export` takes `ist import`.");
            var index = JsonSerializer.Deserialize<Index>(listing, JsonSerializerOptions.Web);
            if (index?.Format > Format)
            {
                throw CommandException.BadInput($"Release {index.Release} wrote '{path}' in a newer format. Restore it with that release.");
            }

            return index?.Hashes?.ContainsKey(DumpName) == true && index.Hashes.All(each => HashOf(zip.GetEntry(each.Key)) == each.Value)
                ? new BackupFile(zip, index)
                : throw new InvalidDataException("A part of it is missing or altered.");
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            throw CommandException.BadInput($"'{path}' is damaged, or is not from `ist backup`. {error.Message}");
        }
    }

    public Stream OpenDump() => zip.GetEntry(DumpName)!.Open();

    public string? ReadKey()
    {
        using var key = index.Hashes.ContainsKey(SigningKey.FileName) ? new StreamReader(zip.GetEntry(SigningKey.FileName)!.Open()) : null;
        return key?.ReadToEnd();
    }

    public void Dispose() => zip.Dispose();

    private static string? HashOf(ZipArchiveEntry? entry)
    {
        using var content = entry?.Open();
        return content is null ? null : Convert.ToHexStringLower(SHA256.HashData(content));
    }

    /// <param name="Hashes">The SHA-256 of each other entry.</param>
    internal sealed record Index(int Format, string Release, int Postgres, Dictionary<string, string> Hashes);
}
