using System.Numerics;
using System.Runtime.CompilerServices;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// An IMU's digital filters: a second-order Butterworth low-pass, and a plain delay for the rest of the stated one.
/// A low-pass slow enough to make all of that delay would hide the vibration that a real chip passes.
/// </summary>
internal sealed class ImuLowPass
{
    /// <summary>tan(π × 230 Hz × 1 ms). At 1 kHz both built-in chips pass about 200 Hz.</summary>
    private const double Warp = 0.8816;
    private const double Root2 = 1.4142135623730951;
    private const double Scale = 1 / (1 + Root2 * Warp + Warp * Warp);
    private const double Gain = Warp * Warp * Scale;
    private const double Feedback1 = 2 * (Warp * Warp - 1) * Scale;
    private const double Feedback2 = (1 - Root2 * Warp + Warp * Warp) * Scale;
    private const double ButterworthDelayMs = 1 / (Root2 * Warp);

    /// <summary>A ring, whose length is a power of two.</summary>
    private readonly ImuLanes[] _line;
    private readonly int _wholeMs;
    private readonly bool _smooths;
    private readonly double _oldestShare;
    private ImuLanes _first, _second;
    private int _newest;

    public ImuLowPass(double delayMs)
    {
        _smooths = delayMs >= ButterworthDelayMs;
        var restMs = _smooths ? delayMs - ButterworthDelayMs : delayMs;
        (_wholeMs, _oldestShare) = ((int)restMs, restMs - (int)restMs);
        _line = new ImuLanes[BitOperations.RoundUpToPowerOf2((uint)_wholeMs + 2)];
    }

    /// <returns>Null if there is no delay.</returns>
    public static ImuLowPass? Of(ImuChipFlaws flaws) => flaws.FilterDelayMs > 0 ? new(flaws.FilterDelayMs) : null;

    /// <summary>Advances one millisecond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ImuLanes Pass(ImuLanes input)
    {
        if (_smooths)
        {
            // Transposed direct form II.
            var fed = input * Gain;
            input = fed + _first;
            _first = fed + fed - input * Feedback1 + _second;
            _second = fed - input * Feedback2;
        }

        var (line, last) = (_line, _line.Length - 1);
        var newest = _newest = _newest + 1 & last;
        line[newest] = input;
        var next = line[newest - _wholeMs & last];
        return next + (line[newest - _wholeMs - 1 & last] - next) * _oldestShare;
    }
}
