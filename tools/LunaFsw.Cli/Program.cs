using LunaFsw.Cli;
using LunaFsw.Cli.Printing;

return Luna.Run(args, new Terminal(Console.Out, Console.Error));
