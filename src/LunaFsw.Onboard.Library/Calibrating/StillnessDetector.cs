using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>Finds runs of 2000 samples in which the IMU neither shakes nor tips. It ignores the gyro, whose bias may be 20 °/s.</summary>
internal sealed class StillnessDetector
{
    private const int BlockSamples = 250;
    private const int StillBlocks = 8;

    // Over all three axes, and two to three times an MPU-6050's noise.
    private const double MaxShakeMps2 = 0.5;
    private const double MaxCreepMps2 = 0.06;

    private Vec3 _blockSum;
    private double _blockSquares;
    private int _samples;
    private Vec3 _firstMean;
    private Vec3 _sumOfMeans;
    private int _blocks;

    /// <returns>The mean specific force, if this sample ends such a run.</returns>
    public Vec3? Add(in ImuSample sample)
    {
        _blockSum += sample.SpecificForceMps2;
        _blockSquares += sample.Status == ImuStatus.Valid ? sample.SpecificForceMps2.LengthSquared : double.PositiveInfinity;
        if (++_samples < BlockSamples)
        {
            return null;
        }

        var mean = _blockSum / BlockSamples;
        var shakes = _blockSquares / BlockSamples - mean.LengthSquared > MaxShakeMps2 * MaxShakeMps2;
        (_blockSum, _blockSquares, _samples) = (Vec3.Zero, 0, 0);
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
