using System.Device.I2c;
using System.Device.Spi;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Devices;

/// <summary>A row of <see cref="SensorDrivers"/>: a chip's name, its bus and its driver.</summary>
/// <param name="Model">As files name it.</param>
internal abstract record Chip(string Model, SensorSource Bus)
{
    /// <summary>What a bench file may also call it.</summary>
    public string[] Aliases { get; init; } = [];

    public IEnumerable<string> Names => Aliases.Prepend(Model);
}

internal abstract record ImuChip(string Model, SensorSource Bus) : Chip(Model, Bus);

internal sealed record SpiImu(string Model, int ClockHz, SpiMode Mode, Func<SpiDevice, IImu> Create) : ImuChip(Model, SensorSource.Spi);

internal sealed record I2cImu(string Model, Func<I2cDevice, IImu> Create) : ImuChip(Model, SensorSource.I2c);

/// <param name="Title">As messages name it.</param>
/// <param name="ReachM">Null if only the vehicle file says.</param>
internal sealed record SerialAltimeter(string Model, string Title, int Baud, double? ReachM, Func<Stream, IAltimeter> Create)
    : Chip(Model, SensorSource.Serial);
