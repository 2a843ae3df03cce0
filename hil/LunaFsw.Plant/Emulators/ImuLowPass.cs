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

    private readonly ImuLanes[] _line;
    private readonly bool _smooths;
    private readonly double _oldestShare;
    private ImuLanes _first, _second;
    private int _newest;

    public ImuLowPass(double delayMs)
    {
        _smooths = delayMs >= ButterworthDelayMs;
        var restMs = _smooths ? delayMs - ButterworthDelayMs : delayMs;
        (_line, _oldestShare) = (new ImuLanes[(int)restMs + 2], restMs - (int)restMs);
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

        _line[_newest = After(_newest)] = input;
        var oldest = After(_newest);
        var next = _line[After(oldest)];
        return next + (_line[oldest] - next) * _oldestShare;
    }

    private int After(int slot) => slot + 1 == _line.Length ? 0 : slot + 1;
}
