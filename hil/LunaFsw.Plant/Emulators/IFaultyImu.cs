using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>An emulator that shows the IMU's faults at its pins. Any other gets them from <see cref="FaultyImuInput"/>.</summary>
internal interface IFaultyImu : IImuEmulator
{
    /// <summary>Called at most once, before the first step. A chip that is not told has an exact clock and no delay.</summary>
    void Build(ImuChipFlaws flaws);

    /// <param name="cutOff">The chip cannot be heard.</param>
    /// <param name="fault">Stuck or saturated. The chip still flags each sample as new.</param>
    void Suffer(bool cutOff, FaultKind? fault);
}

/// <param name="ClockError">How much too fast the chip's own clock runs: 0.01 is 1 %.</param>
/// <param name="FilterDelayMs">Of its low-pass filter, at low frequencies.</param>
internal readonly record struct ImuChipFlaws(double ClockError, double FilterDelayMs);
