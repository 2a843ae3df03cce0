using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>An emulator that shows the IMU's faults at its pins. Any other gets them from <see cref="FaultyImuInput"/>.</summary>
internal interface IFaultyImu : IImuEmulator
{
    /// <param name="cutOff">The chip cannot be heard.</param>
    /// <param name="fault">Stuck or saturated. The chip still flags each sample as new.</param>
    void Suffer(bool cutOff, FaultKind? fault);
}
