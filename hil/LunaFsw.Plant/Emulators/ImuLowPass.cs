using System.Runtime.CompilerServices;
using LunaFsw.Maths;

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

    private readonly (Vec3 Force, Vec3 Rate)[] _line;
    private readonly bool _smooths;
    private readonly double _oldestShare;
    private Section _force, _rate;
    private int _newest;

    public ImuLowPass(double delayMs)
    {
        _smooths = delayMs >= ButterworthDelayMs;
        var restMs = _smooths ? delayMs - ButterworthDelayMs : delayMs;
        (_line, _oldestShare) = (new (Vec3, Vec3)[(int)restMs + 2], restMs - (int)restMs);
    }

    /// <returns>Null if there is no delay.</returns>
    public static ImuLowPass? Of(ImuChipFlaws flaws) => flaws.FilterDelayMs > 0 ? new(flaws.FilterDelayMs) : null;

    /// <summary>Advances one millisecond.</summary>
    public SensedMotion Pass(in SensedMotion sensed)
    {
        _newest = After(_newest);
        _line[_newest] = _smooths
            ? (_force.Pass(sensed.SpecificForceMps2), _rate.Pass(sensed.RateRadps))
            : (sensed.SpecificForceMps2, sensed.RateRadps);
        ref var oldest = ref _line[After(_newest)];
        ref var next = ref _line[After(After(_newest))];
        return sensed with
        {
            SpecificForceMps2 = next.Force + (oldest.Force - next.Force) * _oldestShare,
            RateRadps = next.Rate + (oldest.Rate - next.Rate) * _oldestShare,
        };
    }

    private int After(int slot) => slot + 1 == _line.Length ? 0 : slot + 1;

    /// <summary>Transposed direct form II.</summary>
    private struct Section
    {
        private Vec3 _first, _second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vec3 Pass(Vec3 input)
        {
            var fed = input * Gain;
            var output = fed + _first;
            _first = fed * 2 - output * Feedback1 + _second;
            _second = fed - output * Feedback2;
            return output;
        }
    }
}
