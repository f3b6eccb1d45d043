import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installed, runTool } from './cache';

/** A folder whose `lib` holds an artifact, `group:name:version[:type]`, and all that it depends on. */
export function mavenArtifact(coordinates, afterwards = async (_folder) => {}) {
  const [group, name, version, type = 'jar'] = coordinates.split(':');
  return installed(name, [coordinates], async (cwd) => {
    writeFileSync(
      join(cwd, 'pom.xml'),
      `<project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>test</groupId><artifactId>server</artifactId><version>1</version>
        <dependencies><dependency>
          <groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version><type>${type}</type>
        </dependency></dependencies>
      </project>`,
    );
    await runTool(
      'mvn',
      ['--batch-mode', '--quiet', 'dependency:copy-dependencies', '-DoutputDirectory=lib'],
      { cwd },
    );
    await afterwards(cwd);
  });
}
