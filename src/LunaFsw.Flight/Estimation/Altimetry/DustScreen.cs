namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>
/// Knows the dust that the engine raises: close to the ground, ranges that jump to and fro or go missing. Dust shortens a range and
/// never lengthens it, so the longer ones are nearer the truth.
/// </summary>
internal sealed class DustScreen
{
    /// <summary>The plume of a vehicle of this class lifts no dust from higher up. Garbage gives longer ranges than this too.</summary>
    private const double DustyRangeM = 10;

    /// <summary>From one frame to the next, in sigmas of the noise, with a floor for a quiet sensor over stones.</summary>
    private const double JumpSigmas = 5, LeastJumpM = 0.1;

    /// <summary>An edge in the ground makes one jump, and a stone two.</summary>
    private const int DustySigns = 3;

    /// <summary>In the filter's steps. A window that looks clean between dusty ones is not.</summary>
    private const int MemoryWindows = 5;

    /// <summary>Of the range: one sigma of a dusty height, however little its frames scatter, since they may all be short.</summary>
    private const double HazeShare = 0.15;

    private readonly double[] _upM = new double[32];
    private int _count;
    private int _jumps;
    private int _lastSigns;
    private double _longestM;
    private int _dustyWindows;

    /// <param name="upM">The height of the ground that this range gives.</param>
    public void Add(double rangeM, double upM, double noiseM)
    {
        _longestM = Math.Max(_longestM, rangeM);
        if (_count < _upM.Length)
        {
            _jumps += _count > 0 && Math.Abs(upM - _upM[_count - 1]) > Math.Max(LeastJumpM, JumpSigmas * noiseM) ? 1 : 0;
            _upM[_count++] = upM;
        }
    }

    /// <summary>Ends a window.</summary>
    /// <returns>The height of the ground through the dust, or null if there is no dust.</returns>
    public (double UpM, double SigmaM)? Take(bool isBlown, int noReturns)
    {
        var mayBeDust = isBlown && _count > 0 && _longestM < DustyRangeM;
        var signs = mayBeDust ? _jumps + noReturns : 0;
        _dustyWindows = signs > 0 && signs + _lastSigns >= DustySigns ? MemoryWindows : Math.Max(0, _dustyWindows - 1);
        (double, double)? ground = mayBeDust && _dustyWindows > 0 ? Ground() : null;
        (_count, _jumps, _lastSigns, _longestM) = (0, 0, signs, 0);
        return ground;
    }

    private (double UpM, double SigmaM) Ground()
    {
        // An insertion sort, which takes no memory even on its first call.
        for (var next = 1; next < _count; next++)
        {
            for (var at = next; at > 0 && _upM[at] < _upM[at - 1]; at--)
            {
                (_upM[at], _upM[at - 1]) = (_upM[at - 1], _upM[at]);
            }
        }

        return (_upM[_count / 3], Math.Max(LeastJumpM, Math.Max(HazeShare * _longestM, _upM[_count / 2] - _upM[0])));
    }
}
