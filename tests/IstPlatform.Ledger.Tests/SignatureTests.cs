using IstPlatform.Ledger.Seals;

namespace IstPlatform.Ledger.Tests;

public sealed class SignatureTests
{
    [Fact]
    public void A_curve_that_the_system_lacks_is_not_taken_for_a_forgery()
    {
        using var folder = new TemporaryFolder();
        using var key = SigningKey.Open(folder.Path);
        var signature = key.Sign([1]);

        // Byte 22 is the last of the curve's identifier, 1.2.840.10045.3.1.7.
        byte[] foreign = [.. key.PublicKey[..22], 99, .. key.PublicKey[23..]];

        Assert.True(SigningKey.Verifies(key.PublicKey, [1], signature));
        Assert.False(SigningKey.Verifies(key.PublicKey, [2], signature));
        Assert.False(SigningKey.Verifies([1, 2, 3], [1], signature));
        Assert.Contains(
            "could not be checked, because this system's cryptographic library cannot use the curve 1.2.840.10045.3.1.99",
            Assert.Throws<LedgerException>(() => SigningKey.Verifies(foreign, [1], signature)).Message);
    }
}
