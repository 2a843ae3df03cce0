using System.Device.Gpio;

namespace LunaFsw.Devices;

/// <summary>How one valve is wired, and the least time its solenoid must stay open and closed.</summary>
internal readonly record struct ValveLine(int Pin, long MinOnUs, long MinOffUs, bool ActiveLow = false)
{
    public PinValue Level(bool open) => open != ActiveLow ? PinValue.High : PinValue.Low;
}
