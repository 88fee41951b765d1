using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Results;

/// <summary>Where the numbers lie in some stored bytes. The ledger needs it only to compress them better.</summary>
/// <param name="Series">The yearly series of floats, in order.</param>
/// <param name="Rows">Without those series, the bytes end in a table with this many rows.</param>
/// <param name="RowLength">In bytes.</param>
internal sealed record NumberPlaces(IReadOnlyList<Range> Series, int Rows = 0, int RowLength = 0);

/// <summary>Writes a line of canonical JSON and then little-endian numbers, with -0 as 0 and one NaN.</summary>
internal sealed class NumberWriter
{
    private int at;

    public NumberWriter(object header, int doubles, int floats)
    {
        var line = Canonical.ToBytes(header, header.GetType());
        Bytes = new byte[line.Length + 1 + (sizeof(double) * doubles) + (sizeof(float) * floats)];
        line.CopyTo(Bytes, 0);
        Bytes[line.Length] = (byte)'\n';
        at = line.Length + 1;
    }

    public byte[] Bytes { get; }

    public List<Range> Series { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normalised(double value) => double.IsNaN(value) ? double.NaN : value == 0 ? 0 : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(Bytes.AsSpan(at), Normalised(value));
        at += sizeof(double);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Trajectory[] trajectories)
    {
        foreach (var trajectory in trajectories)
        {
            var (values, start) = (trajectory.Values, at);
            at += sizeof(float) * values.Length;
            Series.Add(start..at);
            var target = MemoryMarshal.Cast<byte, float>(Bytes.AsSpan(start..at));
            for (var i = 0; i < values.Length; i++)
            {
                target[i] = float.IsNaN(values[i]) ? float.NaN : values[i] + 0f; // -0 + 0 is 0.
            }
        }
    }
}

/// <summary>Reads what a <see cref="NumberWriter"/> wrote.</summary>
internal ref struct NumberReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> rest = bytes;

    public T Header<T>() => Canonical.FromBytes<T>(Take(rest.IndexOf((byte)'\n') + 1));

    public double Double() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    /// <remarks>Every processor that .NET supports is little-endian.</remarks>
    public ReadOnlySpan<float> Floats(int count) => MemoryMarshal.Cast<byte, float>(Take(checked(sizeof(float) * count)));

    private ReadOnlySpan<byte> Take(int length)
    {
        var taken = rest[..length];
        rest = rest[length..];
        return taken;
    }
}
