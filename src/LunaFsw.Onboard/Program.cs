using LunaFsw.Onboard;

return OnboardProgram.Run(args, Console.Out, Console.Error);
