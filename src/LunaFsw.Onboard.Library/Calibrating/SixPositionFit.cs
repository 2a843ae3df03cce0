using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Calibration;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>The bias and gain that give all six readings the length of gravity, so that no face need be quite level.</summary>
internal static class SixPositionFit
{
    private const int Rounds = 50;
    private const double ConvergedMps2 = 1e-6;

    /// <param name="meansMps2">With +x, −x, +y, −y, +z and −z up.</param>
    /// <exception cref="DeviceException">No working accelerometer gives these readings.</exception>
    public static ImuCalibration Solve(string imu, IReadOnlyList<Vec3> meansMps2, double gravityMps2)
    {
        var fit = new ImuCalibration(imu, gravityMps2, Vec3.Zero, new(1, 1, 1));
        for (var round = 0; round < Rounds; round++)
        {
            var (up, down) = (Along(0, Upward), Along(1, Upward));
            var (high, low) = (Along(0, (mean, axis) => mean[axis]), Along(1, (mean, axis) => mean[axis]));
            var gain = (high - low).Over(up + down);
            fit = fit with { Gain = gain, BiasMps2 = high - gain.Times(up) };
        }

        for (var axis = 0; axis < 3; axis++)
        {
            var (gain, biasMps2) = (fit.Gain[axis], fit.BiasMps2[axis]);
            if (gain is not (>= ImuCalibration.MinGain and <= ImuCalibration.MaxGain)
                || Math.Abs(biasMps2) > ImuCalibration.MaxBiasMps2)
            {
                throw new DeviceException(
                    $"The fit is refused: {"xyz"[axis]} has a gain of {gain:F3} and a bias of {biasMps2:F2} m/s²; the limits are "
                    + $"{ImuCalibration.MinGain} to {ImuCalibration.MaxGain} and ±{ImuCalibration.MaxBiasMps2}. Check --gravity.");
            }
        }

        return meansMps2.All(mean => Math.Abs(fit.Correct(mean).Length - gravityMps2) < ConvergedMps2)
            ? fit
            : throw new DeviceException("The fit is refused: the six readings disagree. Try again with each face nearer to level.");

        // The part of gravity that lies along the axis, which is what the other two axes leave.
        double Upward(Vec3 mean, int axis)
        {
            var corrected = fit.Correct(mean);
            return Math.Sqrt(gravityMps2 * gravityMps2 - corrected.LengthSquared + corrected[axis] * corrected[axis]);
        }

        Vec3 Along(int side, Func<Vec3, int, double> part) =>
            new(part(meansMps2[side], 0), part(meansMps2[2 + side], 1), part(meansMps2[4 + side], 2));
    }
}
