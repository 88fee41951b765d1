using System.Formats.Asn1;
using System.Security.Cryptography;

namespace IstPlatform.Ledger.Seals;

/// <summary>The key with which a server signs seals: ECDSA on P-256 with SHA-256.</summary>
public sealed class SigningKey : IDisposable
{
    public const string FileName = "seal-key.pem";

    private readonly ECDsa key;

    private SigningKey(ECDsa key) => (this.key, PublicKey) = (key, key.ExportSubjectPublicKeyInfo());

    public byte[] PublicKey { get; }

    /// <summary>Reads the key in a folder, or makes it there for the owner alone.</summary>
    /// <exception cref="LedgerException">The key cannot be read or written.</exception>
    public static SigningKey Open(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            if (!File.Exists(path))
            {
                Create(folder, path);
            }

            var key = ECDsa.Create();
            key.ImportFromPem(File.ReadAllText(path));
            return new SigningKey(key);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or CryptographicException)
        {
            throw new LedgerException(LedgerError.Unavailable, $"the key that signs seals, {path}, cannot be used: {error.Message}");
        }
    }

    public static string IdOf(byte[] publicKey) => Modelling.Computations.Digest.Of(publicKey).ToString()[..16];

    /// <summary>The id of the key in a folder, or null if none has been made there.</summary>
    public static string? IdIn(string folder)
    {
        using var key = File.Exists(Path.Combine(folder, FileName)) ? Open(folder) : null;
        return key is null ? null : IdOf(key.PublicKey);
    }

    /// <exception cref="LedgerException">This system cannot check such a signature, so it is not known to be good or bad.</exception>
    public static bool Verifies(byte[] publicKey, byte[] content, byte[] signature)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportSubjectPublicKeyInfo(publicKey, out _);
            if (key.VerifyData(content, signature, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence))
            {
                return true;
            }
        }
        catch (Exception error) when (error is CryptographicException or PlatformNotSupportedException)
        {
            // Either the key is at fault or the library is.
        }

        RequireSupport(publicKey);
        return false;
    }

    public byte[] Sign(byte[] content)
    {
        lock (key)
        {
            return key.SignData(content, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);
        }
    }

    public void Dispose() => key.Dispose();

    /// <summary>Has the library check a good signature of its own, on the curve that a key names.</summary>
    private static void RequireSupport(byte[] publicKey)
    {
        string curve;
        try
        {
            var algorithm = new AsnReader(publicKey, AsnEncodingRules.DER).ReadSequence().ReadSequence();
            algorithm.ReadObjectIdentifier();
            curve = algorithm.ReadObjectIdentifier();
        }
        catch (AsnContentException)
        {
            return; // It is no key.
        }

        try
        {
            using var own = ECDsa.Create(ECCurve.CreateFromValue(curve));
            if (!own.VerifyData(publicKey, own.SignData(publicKey, HashAlgorithmName.SHA256), HashAlgorithmName.SHA256))
            {
                throw new CryptographicException("it rejects a good signature");
            }
        }
        catch (Exception error) when (error is CryptographicException or PlatformNotSupportedException)
        {
            throw new LedgerException(LedgerError.Unavailable,
                $"a signature could not be checked, because this system's cryptographic library cannot use the curve {curve} "
                + $"({error.Message.TrimEnd('.')}). That is no sign of a change to the review. Check it on another system");
        }
    }

    /// <summary>Writes under another name first, so that a crash never leaves half a key.</summary>
    private static void Create(string folder, string path)
    {
        PrivateFiles.CreateFolder(folder);
        var draft = $"{path}.{Guid.NewGuid():N}";
        using (var key = ECDsa.Create(ECCurve.NamedCurves.nistP256))
        using (var file = PrivateFiles.Open(draft, FileMode.CreateNew, FileAccess.Write))
        {
            file.Write(System.Text.Encoding.ASCII.GetBytes(key.ExportPkcs8PrivateKeyPem()));
            file.Flush(flushToDisk: true);
        }

        try
        {
            File.Move(draft, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            File.Delete(draft); // Another process came first.
        }
    }
}
