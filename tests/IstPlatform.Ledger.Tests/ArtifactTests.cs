using CsCheck;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Ledger.Tests;

public sealed class ArtifactTests
{
    [Fact]
    public void Any_content_comes_back_however_well_it_compresses() =>
        Assert.All(Seeded.Draw(Gen.Select(Gen.Byte.Array[0, 50], Gen.Int[1, 20_000]), 40).Append(([], 1)), drawn =>
        {
            byte[] plain = [.. Enumerable.Repeat(drawn.Item1, drawn.Item2).SelectMany(each => each)];
            Assert.True(Artifact.Of(plain).Open().AsSpan().SequenceEqual(plain));
        });

    [Theory]
    [InlineData(-1)]
    [InlineData(99_999)]
    [InlineData(100_001)]
    [InlineData(int.MaxValue)]
    public void A_false_size_is_damage_and_is_not_allocated(int size)
    {
        var artifact = Artifact.Of(new byte[100_000]) with { Size = size };
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(LedgerError.Damaged, Assert.Throws<LedgerException>(artifact.Open).Error);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
