using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>Finds runs of 2000 samples in which the IMU neither shakes nor tips. It ignores the gyro, whose bias may be 20 °/s.</summary>
internal sealed class StillnessDetector
{
    // Over all three axes, and two to three times an MPU-6050's noise.
    public const double MaxShakeMps2 = 0.5;
    public const double MaxCreepMps2 = 0.06;

    private const int BlockSamples = 250;
    private const int StillBlocks = 8;

    private Scatter _block;
    private bool _hasClipped;
    private Vec3 _firstMean;
    private Vec3 _sumOfMeans;
    private int _blocks;

    /// <returns>The mean specific force, if this sample ends such a run.</returns>
    public Vec3? Add(in ImuSample sample)
    {
        _block.Add(sample.SpecificForceMps2);
        _hasClipped |= sample.Status != ImuStatus.Valid;
        if (_block.Count < BlockSamples)
        {
            return null;
        }

        var (mean, shakes) = (_block.Mean, _hasClipped || _block.Rms > MaxShakeMps2);
        (_block, _hasClipped) = (default, false);
        if (shakes || _blocks is 0 or StillBlocks || (mean - _firstMean).Length > MaxCreepMps2)
        {
            (_firstMean, _sumOfMeans, _blocks) = (mean, Vec3.Zero, 0);
        }

        if (!shakes)
        {
            (_sumOfMeans, _blocks) = (_sumOfMeans + mean, _blocks + 1);
        }

        return _blocks == StillBlocks ? _sumOfMeans / StillBlocks : null;
    }
}
