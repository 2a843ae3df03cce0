using LunaFsw.Avionics;
using LunaFsw.Avionics.Slow;
using LunaFsw.Benchmarks.Streams;
using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Signals;

namespace LunaFsw.Benchmarks.Timing;

/// <summary>An altimeter and an LD19 that stream on pseudo-terminals, opened and read as on board.</summary>
internal sealed class SerialLoad : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("luna-benchmarks-");
    private readonly IDisposable[] _parts;
    private readonly SensorSuite _sensors;
    private readonly Scanner _scanner;

    public SerialLoad()
    {
        var (board, altimeter, scanner) = (new Board(), StreamingSensor.Altimeter(In("tf03"), 250), StreamingSensor.Ld19(In("ld19"), 3000));
        var altimeterPort = (SerialWorker)board.OpenSerial(altimeter.Device, 115_200);
        var scannerPort = (SerialWorker)board.OpenScanner(new(SensorSource.Serial, new(0, 0), scanner.Device, default));
        (_parts, _scanner) = ([altimeterPort, scannerPort, altimeter, scanner], new(ScannerModel.Ld19, scannerPort));
        _sensors = new([], new Tf03(altimeterPort), null, null, board.Clock, _scanner)
        {
            AltimeterPort = altimeterPort,
            ScannerPort = scannerPort,
        };

        string In(string name) => Path.Join(_folder.FullName, name);
    }

    public long Ranges { get; private set; }

    public long Packets => _scanner.Packets;

    public Histogram EchoAges { get; } = new();

    public void Read(long timeUs)
    {
        var frame = _sensors.Read(timeUs, FlightCommand.None, HostTrouble.None);
        Ranges += frame.Range.Status == RangeStatus.Valid ? 1 : 0;
        foreach (var echo in frame.Scan.Span)
        {
            EchoAges.Add(echo.AgeUs);
        }
    }

    public void Dispose()
    {
        Array.ForEach(_parts, part => part.Dispose());
        _folder.Delete();
    }
}
