using System.Device.Gpio;
using System.Globalization;
using LunaFsw.Devices;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Rig;

/// <summary>Valves whose state the rig reads from a wire, whatever the flight computer says of them.</summary>
internal sealed class ValveInputs : IDisposable
{
    private const string Option = "--valve-input";

    private readonly Dictionary<string, GpioController> _chips = [];
    private readonly List<(int Valve, GpioController Chip, int Line, PinValue Open)> _wires = [];

    private ValveInputs()
    {
    }

    /// <param name="wires">Each is VALVE=CHIP:LINE, with :low after it if a low level means open.</param>
    /// <exception cref="InputException">One is misspelt, or its line cannot be read.</exception>
    public static ValveInputs Open(IEnumerable<string> wires, Vehicle vehicle, Func<string, GpioDriver> openChip)
    {
        var inputs = new ValveInputs();
        try
        {
            foreach (var wire in wires)
            {
                inputs.Add(wire, vehicle, openChip);
            }

            return inputs;
        }
        catch
        {
            inputs.Dispose();
            throw;
        }
    }

    /// <returns><paramref name="commanded"/>, with each wired valve as its line stands now.</returns>
    public uint Over(uint commanded)
    {
        foreach (var (valve, chip, line, open) in _wires)
        {
            commanded = chip.Read(line) == open ? commanded | 1u << valve : commanded & ~(1u << valve);
        }

        return commanded;
    }

    public void Dispose()
    {
        foreach (var chip in _chips.Values)
        {
            chip.Dispose();
        }
    }

    private void Add(string wire, Vehicle vehicle, Func<string, GpioDriver> openChip)
    {
        var split = wire.LastIndexOf('=');
        if (split < 0 || wire[(split + 1)..].Split(':') is not ([{ Length: > 0 } label, var number, .. [] or ["low"]] and var parts)
            || !int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var line))
        {
            throw new InputException($"{Option} needs VALVE=CHIP:LINE or VALVE=CHIP:LINE:low, not '{wire}'");
        }

        var valve = vehicle.IndexOfValve(wire[..split]);
        if (valve < 0)
        {
            throw new InputException($"{Option} {wire}: the vehicle's valves are {string.Join(", ", vehicle.ValveNames)}");
        }

        try
        {
            var chip = _chips.GetValueOrDefault(label) ?? (_chips[label] = new(openChip(label)));
            if (_wires.Exists(other => other.Valve == valve || (other.Chip == chip && other.Line == line)))
            {
                throw new InputException($"{Option} {wire}: that valve or that line is already wired");
            }

            chip.OpenPin(line, PinMode.Input);
            _wires.Add((valve, chip, line, parts.Length == 2 ? PinValue.High : PinValue.Low));
        }
        catch (Exception error) when (error is DeviceException or IOException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"{Option} {wire}: {error.Message}");
        }
    }
}
