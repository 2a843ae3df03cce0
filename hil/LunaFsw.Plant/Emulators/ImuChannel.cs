using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Emulators;

/// <summary>The accelerometer or the gyro of an ICM-42688-P, from the sensing element to its six data registers.</summary>
/// <param name="data">Big-endian x, y and z.</param>
internal sealed class ImuChannel(ArraySegment<byte> data, int startUpMs)
{
    private const short Invalid = short.MinValue;

    private bool _on;
    private double _countsPerUnit;
    private int _periodMs;
    private int _startingMs;
    private int _summedMs;
    private Vec3 _sum;

    /// <summary>By the output data rate's code. Rates above 1 kHz give one sample a step, since nothing here is faster.</summary>
    private static ReadOnlySpan<short> PeriodsMs => [1, 1, 1, 1, 1, 1, 1, 5, 10, 20, 40, 80, 160, 320, 640, 2];

    public void Configure(bool on, int rateCode, double countsPerUnit)
    {
        if (!on)
        {
            _startingMs = startUpMs;
            for (var axis = 0; axis < 3; axis++)
            {
                BinaryPrimitives.WriteInt16BigEndian(data.AsSpan(2 * axis), Invalid);
            }
        }

        (_on, _periodMs, _summedMs, _sum) = (on, PeriodsMs[rateCode], 0, Vec3.Zero);
        _countsPerUnit = countsPerUnit / _periodMs;
    }

    /// <returns>Whether this millisecond ends a sample, which is the mean over its period.</returns>
    public bool Advance(in Vec3 value)
    {
        if (_startingMs > 0)
        {
            _startingMs -= _on ? 1 : 0;
            return false;
        }

        var sum = _sum + value;
        if (++_summedMs < _periodMs)
        {
            _sum = sum;
            return false;
        }

        var registers = data.AsSpan();
        BinaryPrimitives.WriteInt16BigEndian(registers, Counts(sum.X));
        BinaryPrimitives.WriteInt16BigEndian(registers[2..], Counts(sum.Y));
        BinaryPrimitives.WriteInt16BigEndian(registers[4..], Counts(sum.Z));
        (_summedMs, _sum) = (0, Vec3.Zero);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private short Counts(double sum)
    {
        var counts = Math.Round(sum * _countsPerUnit);
        var clipped = Math.Abs(counts) <= short.MaxValue ? counts : Math.CopySign(short.MaxValue, counts);
        return (short)double.ConvertToIntegerNative<int>(clipped);
    }
}
