using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Ledger.Storage;

/// <summary>Writes bits, from the lowest bit of each byte upwards.</summary>
/// <param name="bytes">With room for eight more than are written.</param>
internal ref struct BitWriter(Span<byte> bytes)
{
    private readonly Span<byte> bytes = bytes;
    private ulong pending;
    private int pendingBits;
    private int whole;

    public readonly int Length => whole + (pendingBits > 0 ? 1 : 0);

    /// <param name="count">At most 56.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong bits, int count)
    {
        pending |= bits << pendingBits;
        pendingBits += count;
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[whole..], pending);
        whole += pendingBits >> 3;
        pending >>= pendingBits & ~7;
        pendingBits &= 7;
    }

    /// <summary>An exponential Golomb code, which is shortest for numbers of about <paramref name="order"/> bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteNumber(uint number, int order)
    {
        var raised = number + (1UL << order);
        var top = BitOperations.Log2(raised);
        Write(1UL << (top - order), top - order + 1);
        Write(raised ^ (1UL << top), top);
    }
}

/// <summary>Reads what a <see cref="BitWriter"/> wrote. Past the end it reads zeros.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private long at;

    /// <param name="count">At most 32.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Read(int count)
    {
        var bits = Peek() & ((1UL << count) - 1);
        at += count;
        return (uint)bits;
    }

    /// <exception cref="InvalidDataException">The code is too long for 32 bits.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ReadNumber(int order)
    {
        var zeros = BitOperations.TrailingZeroCount(Peek());
        at += zeros + 1;
        var top = zeros + order <= 32 ? zeros + order : throw new InvalidDataException();
        return (uint)((1UL << top) + Read(top) - (1UL << order));
    }

    private static ulong Padded(ReadOnlySpan<byte> last)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        last.CopyTo(word);
        return BinaryPrimitives.ReadUInt64LittleEndian(word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Peek()
    {
        var rest = bytes[(int)Math.Min(at >> 3, bytes.Length)..];
        return (BinaryPrimitives.TryReadUInt64LittleEndian(rest, out var word) ? word : Padded(rest)) >> (int)(at & 7);
    }
}
