import { bmcModule } from './bmc';
import { bmcServiceModule } from './bmc-service';
import { benchModule } from './bench';
import { boardModule } from './board';
import { checkModule } from './check';
import { clockModule } from './clock';
import { consoleModule } from './console';
import { editModule } from './edit';
import { fansModule } from './fans';
import { filesModule } from './files';
import { linksModule } from './links';
import { logsModule } from './logs';
import { measureModule } from './measure';
import { plantModule } from './plant';
import { platformModule } from './platform';
import { plotsModule } from './plots';
import { qemuModule } from './qemu';
import { scenariosModule } from './scenarios';
import { recordingModule } from './recording';
import { shellModule } from './shell';
import { signalsModule } from './signals';
import { sourceModule } from './source';
import { standInsModule } from './stand-ins';
import { windowModule } from './window';

/** The whole contract. The board's comes first, so that it takes the files that no opener claims. */
export const MODULES = [
  // One a line.
  boardModule,
  benchModule,
  bmcModule,
  checkModule,
  bmcServiceModule,
  clockModule,
  consoleModule,
  editModule,
  fansModule,
  filesModule,
  linksModule,
  logsModule,
  measureModule,
  plantModule,
  platformModule,
  plotsModule,
  qemuModule,
  scenariosModule,
  recordingModule,
  shellModule,
  signalsModule,
  sourceModule,
  standInsModule,
  windowModule,
] as const;
