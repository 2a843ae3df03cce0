using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Chance;

/// <summary>The normal values of a stream, in order. They are drawn ahead in batches, which is quicker than one by one.</summary>
internal sealed class NoiseBuffer(RandomStream stream)
{
    /// <summary>A multiple of an IMU's six axes, so that an IMU skips no value.</summary>
    private const int Size = 192;

    private readonly double[] _values = new double[Size];
    private int _next = Size;

    /// <summary>Skips what is left of a batch if that is too little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Take(int count)
    {
        if (_next + count > Size)
        {
            stream.FillNormal(_values);
            _next = 0;
        }

        _next += count;
        return _values.AsSpan(_next - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 TakeVector()
    {
        var values = Take(3);
        return new(values[0], values[1], values[2]);
    }
}
